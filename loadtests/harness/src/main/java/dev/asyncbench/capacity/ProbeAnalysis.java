package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.theory.RateCeiling;
import dev.asyncbench.theory.Theory;
import dev.asyncbench.validity.Assessment;
import dev.asyncbench.validity.Bottleneck;
import dev.asyncbench.validity.Problem;
import dev.asyncbench.validity.Stability;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Analyses one service's probes, and names the limit that each met. */
final class ProbeAnalysis {
  /** A ceiling is a quotient, which can come out a hair above the rate that equals it. */
  private static final double NEARLY = 0.9999;

  private static final Set<Problem.Kind> HARNESS_BEHIND =
      Set.of(Problem.Kind.GENERATOR_LATE, Problem.Kind.BACKEND_LATE);

  private final StoredRun run;
  private final Goal goal;
  private final Service service;
  private final Optional<Theory> theory;

  /** The run gives the experiment and the environment; its own trials are not looked at. */
  ProbeAnalysis(StoredRun run, Goal goal, Service service) {
    this.run = run;
    this.goal = goal;
    this.service = service;
    theory =
        obeysTheory(service) ? Optional.of(Theory.of(run.experiment(), service)) : Optional.empty();
  }

  Probe probe(Trial trial, LevelData level) {
    Point point = analyse(trial, level);
    // Read from the level, since a report may be made on a machine with other CPUs.
    int cpus =
        (int) level.service().closed().get(ProcessMeters.CPU_COUNT).orElse(Integer.MAX_VALUE);
    Optional<RateCeiling> ceiling = theory.flatMap(each -> each.rateCeiling(Math.max(1, cpus)));
    Optional<Limit> seen =
        point.valid() ? missed(point, level) : Optional.of(spoiled(point, level));
    Optional<Limit> predicted =
        ceiling
            .filter(each -> level.load() >= NEARLY * each.rate())
            .map(ProbeAnalysis::noSteadyState);
    return new Probe(
        point,
        seen.or(() -> predicted).or(() -> undecided(point)).orElse(null),
        ceiling.map(RateCeiling::rate).orElse(Double.POSITIVE_INFINITY),
        seen.isEmpty() && predicted.isPresent());
  }

  /**
   * A user's service may not do what its workload says. One that turns work away or cuts it short
   * can stay steady past its ceiling.
   */
  private static boolean obeysTheory(Service service) {
    return service.settings().isPresent()
        && service.routes().stream()
            .flatMap(route -> Stream.ofNullable(route.workload()))
            .flatMap(Step::flatten)
            .noneMatch(
                step ->
                    step instanceof Step.Timeout
                        || (step instanceof Step.Limit limit
                            && limit.whenFull() == Step.Limit.WhenFull.REJECT));
  }

  /** As a run of its own, with the window and the arrivals that this level really had. */
  private Point analyse(Trial trial, LevelData level) {
    Experiment sent = run.experiment().resized(level.window(), run.experiment().repeats());
    var alone =
        new Trial(
            trial.service(),
            trial.repeat(),
            trial.attempt(),
            trial.seed(),
            trial.started(),
            trial.warmup(),
            List.of(level));
    return Analysis.of(
            new StoredRun(
                Confirmation.is(trial, sent) ? sent.withArrivals(Confirmation.ARRIVALS) : sent,
                run.environment(),
                run.noiseFloor(),
                List.of(alone)))
        .points()
        .getFirst();
  }

  /** How the window itself missed the goal, if it did. */
  private Optional<Limit> missed(Point point, LevelData level) {
    if (level.ending() == LevelData.Ending.CRASHED) {
      return Optional.of(Limit.own("crash", "it crashed"));
    }
    Optional<String> behind = where(point, Stability.OVERLOADED);
    if (behind.isPresent()) {
      Optional<Bottleneck> named = Optional.ofNullable(assessment(point).bottleneck());
      return blame(
          named.or(() -> Strain.often(level)),
          Limit.OVERLOAD,
          "it fell ever further behind" + behind.get());
    }
    if (point.failureShare() > goal.maxFailures()) {
      return Optional.of(
          Limit.own("failures", Numbers.percent(point.failureShare()) + " of requests failed"));
    }
    Estimate p99 = point.estimate(Figure.P99).orElse(null);
    if (p99 == null) {
      return Optional.of(
          new Limit(
              "too-few-samples", Limit.Source.UNMEASURED, "there were too few replies for a p99"));
    }
    if (p99.value() > goal.p99Millis()) {
      return blame(
          Strain.often(level), Limit.LATENCY, "p99 was " + Numbers.value(Figure.Unit.MILLIS, p99));
    }
    return Strain.always(level).map(each -> Limit.of(each, "the queue did not empty"));
  }

  /**
   * A service that falls behind leaves the generator more connections to tend, and a late generator
   * sends in bursts. Each can sink the other, so the harness is blamed only if the service had
   * room.
   */
  private Limit spoiled(Point point, LevelData level) {
    Problem problem = point.problems().getFirst();
    List<String> signs = Strain.signs(level);
    if (!signs.isEmpty() && !Probe.onlyCold(point)) {
      return Limit.unknown(
          problem, "the service was at its limit too: " + String.join("; ", signs));
    }
    if (!HARNESS_BEHIND.contains(problem.kind())) {
      return Limit.of(problem, Limit.Source.UNMEASURED);
    }
    return level.service().busyShare().isEmpty() && missed(point, level).isPresent()
        ? Limit.unknown(problem, "the goal was missed too, and the service's CPU could not be read")
        : Limit.of(problem, Limit.Source.HARNESS);
  }

  private Optional<Limit> undecided(Point point) {
    return where(point, Stability.UNDECIDED)
        .map(
            where ->
                new Limit(
                    Limit.UNDECIDED,
                    Limit.Source.UNMEASURED,
                    "the window was too short to tell whether it kept up" + where));
  }

  /** Present if any route was judged so, with the words that name it where there are several. */
  private Optional<String> where(Point point, Stability stability) {
    Assessment assessment = assessment(point);
    return service.routes().stream()
        .map(Route::name)
        .filter(route -> assessment.stability(route) == stability)
        .map(route -> service.routes().size() > 1 ? " on the route " + route : "")
        .findFirst()
        .or(() -> Optional.of("").filter(_ -> assessment.stability(Route.ALL) == stability));
  }

  private static Assessment assessment(Point point) {
    return point.measurement().observations().getFirst().assessment();
  }

  private static Limit noSteadyState(RateCeiling ceiling) {
    return Limit.at(
        Bottleneck.of(ceiling),
        "its queue has no steady state, since its ceiling is %s (%s)"
            .formatted(Numbers.of(Figure.Unit.RPS, ceiling.rate()), ceiling.explanation()));
  }

  private static Optional<Limit> blame(
      Optional<Bottleneck> bottleneck, String otherwise, String seen) {
    return Optional.of(
        bottleneck.map(each -> Limit.of(each, seen)).orElse(Limit.own(otherwise, seen)));
  }
}

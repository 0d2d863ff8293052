package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Judge;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Shortfall;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.theory.RateCeiling;
import dev.asyncbench.theory.Theory;
import dev.asyncbench.validity.Bottleneck;
import dev.asyncbench.validity.Pressure;
import dev.asyncbench.validity.Problem;
import dev.asyncbench.validity.Saturation;
import dev.asyncbench.workload.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Names the limit that each of a service's probes met, from what the {@link Judge} found in it. */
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

  Bracket bracket(Trial trial) {
    return new Bracket(trial.levels().stream().map(level -> probe(trial, level)).toList());
  }

  Probe probe(Trial trial, LevelData level) {
    Experiment sent = asSent(trial, level);
    Point point = Analysis.point(sent, trial, level);
    List<Shortfall> shortfalls = Judge.window(point, goal.p99Millis(), goal.maxFailures());
    Saturation saturation = Saturation.of(sent, service, level);
    // Read from the level, since a report may be made on a machine with other CPUs.
    int cpus =
        (int) level.service().closed().get(ProcessMeters.CPU_COUNT).orElse(Integer.MAX_VALUE);
    Optional<RateCeiling> ceiling = theory.flatMap(each -> each.rateCeiling(Math.max(1, cpus)));
    Optional<Limit.Cause> missed = missed(shortfalls, saturation);
    Optional<Limit.Cause> seen =
        point.valid() ? missed : Optional.of(spoiled(point, level, saturation, missed.isPresent()));
    Optional<Limit.Cause> predicted =
        ceiling.filter(each -> level.load() >= NEARLY * each.rate()).map(Limit.AtCeiling::new);
    // A window that is only undecided says less than the ceiling does.
    Optional<Limit.Cause> undecided = shortfalls.stream().findFirst().map(Limit.FellShort::new);
    return new Probe(
        point,
        seen.or(() -> predicted).or(() -> undecided).map(Limit::of).orElse(null),
        ceiling.map(RateCeiling::rate).orElse(Double.POSITIVE_INFINITY),
        seen.isEmpty() && predicted.isPresent());
  }

  /**
   * A user's service may not do what its workload says. One that turns work away or cuts it short
   * can stay steady past its ceiling.
   */
  private static boolean obeysTheory(Service service) {
    return service.traits().followsWorkload()
        && service
            .steps()
            .noneMatch(
                step ->
                    step instanceof Step.Timeout
                        || (step instanceof Step.Limit limit
                            && limit.whenFull() == Step.Limit.WhenFull.REJECT));
  }

  /** The experiment with the window and the arrivals that this level really had. */
  private Experiment asSent(Trial trial, LevelData level) {
    Experiment sent = run.experiment().resized(level.window(), run.experiment().repeats());
    return Confirmation.is(trial, sent) ? sent.withArrivals(Confirmation.ARRIVALS) : sent;
  }

  /** How the window missed the goal, if it did, whether or not it is valid. */
  private static Optional<Limit.Cause> missed(List<Shortfall> shortfalls, Saturation saturation) {
    return shortfalls.stream()
        .filter(
            each ->
                each.kind() != Shortfall.Kind.INVALID && each.kind() != Shortfall.Kind.UNDECIDED)
        .findFirst()
        .map(shortfall -> blame(shortfall, saturation))
        .or(() -> saturation.bottleneck(Pressure.ALWAYS).map(Limit.StandingQueue::new));
  }

  private static Limit.Cause blame(Shortfall shortfall, Saturation saturation) {
    Optional<Bottleneck> resource =
        switch (shortfall.kind()) {
          case OVERLOAD -> saturation.bottleneck().or(() -> saturation.bottleneck(Pressure.OFTEN));
          case LATENCY -> saturation.bottleneck(Pressure.OFTEN);
          case CRASH -> saturation.bottleneck().filter(Bottleneck.MEMORY::equals);
          default -> Optional.empty();
        };
    return resource.isPresent()
        ? new Limit.RanOut(resource.get(), shortfall)
        : new Limit.FellShort(shortfall);
  }

  /**
   * A service that falls behind leaves the generator more connections to tend, and a late generator
   * sends in bursts. Each can sink the other, so the harness is blamed only if the service had
   * room.
   */
  private static Limit.Cause spoiled(
      Point point, LevelData level, Saturation saturation, boolean missedGoal) {
    Problem problem = point.problems().getFirst();
    List<Limit.Sign> signs = signs(level, saturation);
    if (!signs.isEmpty()
        && !point.measurement().observations().getFirst().assessment().onlyCold()) {
      return new Limit.InDoubt(problem, signs);
    }
    boolean harnessBehind = HARNESS_BEHIND.contains(problem.kind());
    return harnessBehind && missedGoal && level.service().busyShare().isEmpty()
        ? new Limit.Unseen(problem)
        : new Limit.Spoiled(problem, harnessBehind);
  }

  private static List<Limit.Sign> signs(LevelData level, Saturation saturation) {
    List<Limit.Sign> signs = new ArrayList<>();
    if (saturation.on(Bottleneck.CPU).atLeast(Pressure.MOSTLY)) {
      signs.add(new Limit.BusyCpus(level.service().busyShare().orElseThrow()));
    }
    if (saturation.onDescriptors().atLeast(Pressure.MOSTLY)) {
      signs.add(new Limit.FewDescriptors(saturation.onDescriptors()));
    }
    saturation
        .queue(Pressure.OFTEN)
        .filter(queue -> queue != Bottleneck.BACKEND)
        .ifPresent(queue -> signs.add(new Limit.Queued(queue)));
    if (level.ending() != LevelData.Ending.DRAINED) {
      signs.add(new Limit.NotDrained(level.ending()));
    }
    return List.copyOf(signs);
  }
}

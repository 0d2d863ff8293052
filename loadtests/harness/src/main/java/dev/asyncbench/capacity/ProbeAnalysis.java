package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.GoalVerdict;
import dev.asyncbench.analysis.GoalVerdict.Reason;
import dev.asyncbench.analysis.History;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.analysis.Point;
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
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;

/** Names the limit that each of a service's probes met, from its {@link GoalVerdict}. */
final class ProbeAnalysis {
  /** A ceiling is a quotient, which can come out a hair above the rate that equals it. */
  private static final double NEARLY = 0.9999;

  private static final Set<Problem.Kind> HARNESS_BEHIND =
      Set.of(Problem.Kind.GENERATOR_LATE, Problem.Kind.BACKEND_LATE);

  /** A probe only looks for the rate. What it is too short to show is left to the confirmation. */
  private static final Set<Reason> FOR_THE_CONFIRMATION =
      Set.of(Reason.FAILURES_UNCLEAR, Reason.MEMORY_CLIMBS);

  private final StoredRun run;
  private final Goal goal;
  private final Service service;
  private final Theory theory;

  /** The run gives the experiment and the environment; its own trials are not looked at. */
  ProbeAnalysis(StoredRun run, Goal goal, Service service) {
    this.run = run;
    this.goal = goal;
    this.service = service;
    theory = Theory.of(run.experiment(), service);
  }

  /**
   * The probes of one trial. A confirmation's windows are each judged with those before them.
   *
   * @param history what the search had seen before this trial, as it bears on a load
   */
  Bracket bracket(Trial trial, DoubleFunction<History> history) {
    List<Probe> probes = new ArrayList<>();
    for (LevelData level : trial.levels()) {
      probes.add(probe(observe(trial, level), probes, history));
    }
    return new Bracket(List.copyOf(probes), replaced(trial));
  }

  private List<Observation> replaced(Trial trial) {
    return trial.replaced().stream().map(level -> observe(trial, level)).toList();
  }

  private Observation observe(Trial trial, LevelData level) {
    return Analysis.observe(asSent(trial, level), trial, level);
  }

  /** All that bears on the next window of a confirmation. */
  static History history(double load, List<Probe> earlier, DoubleFunction<History> history) {
    return history.apply(load).plus(History.byLoad(new Bracket(earlier).windows(), load));
  }

  Probe probe(Observation window, List<Probe> earlier, DoubleFunction<History> history) {
    LevelData level = window.level();
    Experiment sent = asSent(window.trial(), level);
    boolean confirming = Confirmation.is(window.trial(), sent);
    History seen =
        confirming
            ? history(level.load(), earlier, history)
                .plus(History.byLoad(replaced(window.trial()), level.load()))
            : History.NONE;
    Point point = Analysis.point(sent, window, seen);
    GoalVerdict verdict = GoalVerdict.ofWindow(sent, goal.at(level.load()), point);
    List<Limit.FellShort> shortfalls =
        verdict.found().stream()
            .filter(
                reason ->
                    reason != Reason.INVALID
                        && (confirming || !FOR_THE_CONFIRMATION.contains(reason)))
            .map(reason -> new Limit.FellShort(reason, verdict, sent))
            .toList();
    Saturation saturation = Saturation.of(sent, service, level);
    // Read from the level, since a report may be made on a machine with other CPUs.
    int cpus =
        (int) level.service().closed().get(ProcessMeters.CPU_COUNT).orElse(Integer.MAX_VALUE);
    Optional<RateCeiling> ceiling = theory.bindingCeiling(Math.max(1, cpus));
    Optional<Limit.Cause> missed = missed(shortfalls, saturation);
    Optional<Limit.Cause> shown =
        verdict.reason() != Reason.INVALID
            ? missed
            : Optional.of(spoiled(point, level, saturation, missed.isPresent()));
    Optional<Limit.Cause> predicted =
        ceiling.filter(each -> level.load() >= NEARLY * each.rate()).map(Limit.AtCeiling::new);
    // A window that is only undecided says less than the ceiling does.
    Optional<Limit.Cause> undecided = shortfalls.stream().findFirst().map(Limit.Cause.class::cast);
    return new Probe(
        point,
        shown.or(() -> predicted).or(() -> undecided).map(Limit::of).orElse(null),
        ceiling.map(RateCeiling::rate).orElse(Double.POSITIVE_INFINITY),
        shown.isEmpty() && predicted.isPresent());
  }

  /** The experiment with the window and the arrivals that this level really had. */
  private Experiment asSent(Trial trial, LevelData level) {
    Experiment sent = run.experiment().resized(level.window(), run.experiment().repeats());
    return Confirmation.is(trial, sent) ? sent.withArrivals(Confirmation.ARRIVALS) : sent;
  }

  /** How the window missed the goal, if it did, whether or not it is valid. */
  private static Optional<Limit.Cause> missed(
      List<Limit.FellShort> shortfalls, Saturation saturation) {
    return shortfalls.stream()
        .filter(
            each ->
                each.reason().outcome() == Outcome.FAILS || each.reason() == Reason.TOO_FEW_SAMPLES)
        .findFirst()
        .map(shortfall -> blame(shortfall, saturation))
        .or(() -> saturation.bottleneck(Pressure.ALWAYS).map(Limit.StandingQueue::new));
  }

  private static Limit.Cause blame(Limit.FellShort shortfall, Saturation saturation) {
    Optional<Bottleneck> resource =
        switch (shortfall.reason()) {
          case OVERLOADED, STUCK ->
              saturation.bottleneck().or(() -> saturation.bottleneck(Pressure.OFTEN));
          case LATENCY -> saturation.bottleneck(Pressure.OFTEN);
          case OUT_OF_MEMORY -> Optional.of(Bottleneck.MEMORY);
          default -> Optional.empty();
        };
    return resource.isPresent() ? new Limit.RanOut(resource.get(), shortfall) : shortfall;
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

package dev.asyncbench.analysis;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.ServiceGoal;
import dev.asyncbench.store.LevelData;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * Whether one service meets the goal, and why.
 *
 * @param total its point at the goal's level; empty if no trial has ended
 * @param p99 as the goal counts it, and so with {@code failureShare} too
 */
public record GoalVerdict(
    String service,
    Reason reason,
    Optional<Point> total,
    Optional<Estimate> p99,
    double failureShare) {
  /** The weightiest first, among those with the same outcome. */
  public enum Reason {
    MET(Outcome.HOLDS),
    OUT_OF_MEMORY(Outcome.FAILS),
    CRASHED(Outcome.FAILS),
    STUCK(Outcome.FAILS),
    OVERLOADED(Outcome.FAILS),
    FAILURES(Outcome.FAILS),
    LATENCY(Outcome.FAILS),
    NOT_RECOVERED(Outcome.FAILS),
    SLOW_RECOVERY(Outcome.FAILS),
    NOT_MEASURED(Outcome.NOT_SHOWN),
    INVALID(Outcome.NOT_SHOWN),
    /** It is not known whether it keeps up. */
    UNDECIDED(Outcome.NOT_SHOWN),
    /** A figure that the goal needs is missing or withheld. */
    TOO_FEW_SAMPLES(Outcome.NOT_SHOWN),
    TOO_FEW_TRIALS(Outcome.NOT_SHOWN),
    LATENCY_UNCLEAR(Outcome.NOT_SHOWN),
    RECOVERY_UNCLEAR(Outcome.NOT_SHOWN);

    private final Outcome outcome;

    Reason(Outcome outcome) {
      this.outcome = outcome;
    }

    public String key() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  public Outcome outcome() {
    return reason.outcome;
  }

  static GoalVerdict of(Results results, ServiceGoal goal, String service) {
    Point total = results.point(service, goal.at()).orElse(null);
    if (total == null) {
      return new GoalVerdict(service, Reason.NOT_MEASURED, Optional.empty(), Optional.empty(), 0);
    }
    Point route = results.point(service, goal.at(), goal.route()).orElse(total);
    Optional<Estimate> p99 = route.estimate(Figure.P99);
    double failures = Math.max(total.failureShare(), route.failureShare());
    if (goal.recovery() != null) {
      Experiment experiment = results.experiment();
      double until = goal.secondsJudged(experiment);
      BeforeEvents onRoute = BeforeEvents.of(experiment, route, until);
      p99 = onRoute.p99();
      failures =
          Math.max(
              onRoute.failureShare(), BeforeEvents.of(experiment, total, until).failureShare());
    }
    boolean mustRecover =
        goal.recovery() != null
            && !Event.in(results.experiment(), results.experiment().service(service)).isEmpty();
    return new GoalVerdict(
        service,
        reason(goal, total, p99, failures, mustRecover),
        Optional.of(total),
        p99,
        failures);
  }

  /**
   * A crash, an overload and a count of failures are facts of the run. A figure needs its interval.
   */
  private static Reason reason(
      ServiceGoal goal, Point total, Optional<Estimate> p99, double failures, boolean mustRecover) {
    if (total.crashed()) {
      return total.measurement().outOfMemory().isEmpty() ? Reason.CRASHED : Reason.OUT_OF_MEMORY;
    }
    if (!total.valid()) {
      return Reason.INVALID;
    }
    Set<Reason> found = EnumSet.noneOf(Reason.class);
    found.add(judged(p99, goal.p99Millis(), Reason.LATENCY, Reason.LATENCY_UNCLEAR));
    if (failures > goal.maxFailures()) {
      found.add(Reason.FAILURES);
    }
    if (total.measurement().endings(LevelData.Ending.STUCK) > 0) {
      found.add(Reason.STUCK);
    }
    boolean notRecovered = mustRecover && !total.recovered().orElse(true);
    boolean onlyAfterEvents =
        notRecovered
            && p99.filter(each -> each.value() <= goal.p99Millis()).isPresent()
            && !found.contains(Reason.FAILURES);
    if (total.overloaded() && !onlyAfterEvents) {
      found.add(Reason.OVERLOADED);
    }
    if (total.undecided()) {
      found.add(Reason.UNDECIDED);
    }
    if (mustRecover) {
      double seconds = requireNonNull(goal.recovery()).toNanos() / 1e9;
      found.add(
          notRecovered
              ? Reason.NOT_RECOVERED
              : judged(
                  total.estimate(Figure.RECOVERY),
                  seconds,
                  Reason.SLOW_RECOVERY,
                  Reason.RECOVERY_UNCLEAR));
    }
    return found.stream().filter(each -> each != Reason.MET).findFirst().orElse(Reason.MET);
  }

  private static Reason judged(
      Optional<Estimate> figure, double most, Reason over, Reason unclear) {
    Judge.Result result =
        Judge.estimate(figure.orElse(null), new Judge.Bounds(null, Math.nextUp(most), 1));
    return switch (result.outcome()) {
      case HOLDS -> Reason.MET;
      case FAILS -> over;
      case NOT_SHOWN ->
          switch (result.reason()) {
            case NOT_MEASURED -> Reason.TOO_FEW_SAMPLES;
            case TOO_FEW_TRIALS -> Reason.TOO_FEW_TRIALS;
            default -> unclear;
          };
    };
  }
}

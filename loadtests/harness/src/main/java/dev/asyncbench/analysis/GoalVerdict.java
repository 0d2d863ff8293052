package dev.asyncbench.analysis;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.ServiceGoal;
import dev.asyncbench.validity.Incident;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Whether one service meets a goal, and why: its {@link Health}, and its figures against the goal's
 * bounds. Runs and searches both ask here.
 *
 * @param found every reason against it; empty if it meets the goal
 * @param total its point at the goal's level; empty if no trial has ended
 * @param figures as the goal counts them, which with a recovery is before the first event
 * @param afterRecovery those of the requests that were due once it should have recovered
 */
public record GoalVerdict(
    String service,
    Set<Reason> found,
    Optional<Point> total,
    Judged figures,
    Judged afterRecovery) {
  private static final double LATE_SHARE = 0.01;

  /** The weightiest first. Those ahead of {@code INVALID} stand even at an invalid point. */
  public enum Reason {
    MET(Outcome.HOLDS),
    OUT_OF_MEMORY(Outcome.FAILS),
    CRASHED(Outcome.FAILS),
    /** Stalls at this level or a lower one kept its requests late for over 1% of the time. */
    STALLED(Outcome.FAILS),
    NOT_MEASURED(Outcome.NOT_SHOWN),
    INVALID(Outcome.NOT_SHOWN),
    STUCK(Outcome.FAILS),
    OVERLOADED(Outcome.FAILS),
    FAILURES(Outcome.FAILS),
    LATENCY(Outcome.FAILS),
    NOT_RECOVERED(Outcome.FAILS),
    SLOW_RECOVERY(Outcome.FAILS),
    /** Its p99 or failures were over their bounds once it should have recovered. */
    WORSE_AFTERWARDS(Outcome.FAILS),
    /** A figure that the goal needs is missing or withheld. */
    TOO_FEW_SAMPLES(Outcome.NOT_SHOWN),
    /** It is not known whether it keeps up. */
    UNDECIDED(Outcome.NOT_SHOWN),
    /** It had trouble in other windows, which these are too few or too short to rule out. */
    TROUBLE_ELSEWHERE(Outcome.NOT_SHOWN),
    MEMORY_CLIMBS(Outcome.NOT_SHOWN),
    TOO_FEW_TRIALS(Outcome.NOT_SHOWN),
    LATENCY_UNCLEAR(Outcome.NOT_SHOWN),
    /** No more failed than the stated share, of too few requests to show that no more would. */
    FAILURES_UNCLEAR(Outcome.NOT_SHOWN),
    RECOVERY_UNCLEAR(Outcome.NOT_SHOWN),
    AFTERWARDS_UNCLEAR(Outcome.NOT_SHOWN);

    private final Outcome outcome;

    Reason(Outcome outcome) {
      this.outcome = outcome;
    }

    public Outcome outcome() {
      return outcome;
    }

    public String key() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * The figures of some requests. Failures are those of the goal's route, or of all if they are
   * more.
   *
   * @param mostFailureShare the high end of that share's interval
   */
  public record Judged(Optional<Estimate> p99, double failureShare, double mostFailureShare) {
    static final Judged NONE = new Judged(Optional.empty(), 0, 0);

    private static Judged of(Period period, Optional<Estimate> p99, Point route) {
      List<Series> shares =
          Stream.of(Route.ALL, route.route())
              .flatMap(each -> period.failures(route.measurement().observations(), each).stream())
              .toList();
      return new Judged(
          p99,
          shares.stream().mapToDouble(each -> each.estimate().value()).max().orElse(0),
          shares.stream().mapToDouble(Series::mostShare).max().orElse(0));
    }
  }

  public Reason reason() {
    return found.stream().findFirst().orElse(Reason.MET);
  }

  public Outcome outcome() {
    return reason().outcome;
  }

  static GoalVerdict of(Results results, ServiceGoal goal, String service) {
    Point total = results.point(service, goal.at()).orElse(null);
    if (total == null) {
      return new GoalVerdict(
          service, Set.of(Reason.NOT_MEASURED), Optional.empty(), Judged.NONE, Judged.NONE);
    }
    Point route = results.point(service, goal.at(), goal.route()).orElse(total);
    return of(results.experiment(), goal, total, route, UnaryOperator.identity());
  }

  /** One window of a search. It has no interval, so its p99 is judged as it stands. */
  public static GoalVerdict ofWindow(Experiment experiment, ServiceGoal goal, Point window) {
    return of(experiment, goal, window, window, Estimate::asCounted);
  }

  /**
   * How long the next window of a search must be, to show that no incident of its harder windows
   * happens at its load; zero if none stands in the way.
   */
  public static Duration timeToClear(History history, ServiceGoal goal) {
    return history.unexplainedAbove(goal.at()).stream()
        .filter(
            each ->
                each.died()
                    || Period.WHOLE.shareLate(List.of(each), Route.ALL, goal.p99Millis())
                        > LATE_SHARE)
        .map(History::timeToClear)
        .reduce(Duration.ZERO, BinaryOperator.maxBy(Comparator.naturalOrder()));
  }

  private static GoalVerdict of(
      Experiment experiment,
      ServiceGoal goal,
      Point total,
      Point route,
      UnaryOperator<Estimate> asJudged) {
    Period period =
        goal.recovery() == null ? Period.WHOLE : Period.until(goal.secondsJudged(experiment));
    Judged figures = Judged.of(period, period.p99(experiment, route, false), route);
    Set<Reason> found = EnumSet.noneOf(Reason.class);
    total.health().states().forEach(state -> found.add(reasonFor(state)));
    found.add(
        judged(
            figures.p99().map(asJudged), goal.p99Millis(), Reason.LATENCY, Reason.LATENCY_UNCLEAR));
    found.add(ofFailures(goal, figures));

    Judged afterRecovery = Judged.NONE;
    List<Event> events = Event.in(experiment, experiment.service(total.service()));
    if (goal.recovery() != null && !events.isEmpty()) {
      Period after =
          Period.afterRecoveries(events, goal, experiment.load().duration().toNanos() / 1e9);
      afterRecovery = Judged.of(after, after.p99(experiment, route, true), route);
      period = period.and(after);
      found.add(ofRecovery(goal, total));
      found.add(
          afterRecovery.failureShare() > goal.maxFailures()
              ? Reason.WORSE_AFTERWARDS
              : judged(
                  afterRecovery.p99(),
                  goal.p99Millis(),
                  Reason.WORSE_AFTERWARDS,
                  Reason.AFTERWARDS_UNCLEAR));
      // An overload that began only with the events is told as a failure to recover.
      if (found.contains(Reason.NOT_RECOVERED)
          && !found.contains(Reason.FAILURES)
          && figures.p99().filter(each -> each.value() <= goal.p99Millis()).isPresent()) {
        found.remove(Reason.OVERLOADED);
      }
    }
    found.add(ofAllWindows(goal, period, route));
    found.remove(Reason.MET);
    return new GoalVerdict(
        total.service(),
        Collections.unmodifiableSet(found),
        Optional.of(total),
        figures,
        afterRecovery);
  }

  private static Reason reasonFor(Health.State state) {
    return switch (state) {
      case OUT_OF_MEMORY -> Reason.OUT_OF_MEMORY;
      case CRASHED -> Reason.CRASHED;
      case INVALID -> Reason.INVALID;
      case STUCK -> Reason.STUCK;
      case OVERLOADED -> Reason.OVERLOADED;
      case UNDECIDED -> Reason.UNDECIDED;
      case TROUBLE_ELSEWHERE -> Reason.TROUBLE_ELSEWHERE;
      case MEMORY_CLIMBS -> Reason.MEMORY_CLIMBS;
      // The goal has bounds of its own for failures and recovery.
      case FAILING, NOT_RECOVERED, COPES -> Reason.MET;
    };
  }

  /**
   * A count over the budget is a fact of the run. A share that the user has stated must also be
   * shown by its interval, unless it is zero, which no interval can show.
   */
  private static Reason ofFailures(ServiceGoal goal, Judged figures) {
    if (figures.failureShare() > goal.maxFailures()) {
      return Reason.FAILURES;
    }
    Double stated = goal.statedFailures();
    return stated != null && stated > 0 && figures.mostFailureShare() > stated
        ? Reason.FAILURES_UNCLEAR
        : Reason.MET;
  }

  /** The goal must hold of the service's windows taken together, and not just of the lucky ones. */
  private static Reason ofAllWindows(ServiceGoal goal, Period period, Point route) {
    Health health = route.health();
    List<Observation> windows = health.evidence();
    double bound = goal.p99Millis();
    boolean late = period.shareLate(windows, route.route(), bound) > LATE_SHARE;
    double stalled =
        health.stalls().stream()
            .flatMap(each -> each.assessment().incidents().stream())
            .mapToDouble(Incident::seconds)
            .sum();
    if (late
        && stalled > LATE_SHARE * Observation.secondsOf(windows)
        && period.shareLate(health.stalls(), route.route(), bound) > LATE_SHARE) {
      return Reason.STALLED;
    }
    double watched = Observation.secondsOf(health.all().toList());
    List<Observation> stallsAbove = health.notCleared().filter(Observation::stalled).toList();
    boolean others = windows.size() > route.trials();
    return (others && (late || period.failureShare(windows, route.route()) > goal.maxFailures()))
            || period.secondsLate(stallsAbove, route.route(), bound) > LATE_SHARE * watched
        ? Reason.TROUBLE_ELSEWHERE
        : Reason.MET;
  }

  private static Reason ofRecovery(ServiceGoal goal, Point total) {
    return total.health().states().contains(Health.State.NOT_RECOVERED)
        ? Reason.NOT_RECOVERED
        : judged(
            total.estimate(Figure.RECOVERY),
            requireNonNull(goal.recovery()).toNanos() / 1e9,
            Reason.SLOW_RECOVERY,
            Reason.RECOVERY_UNCLEAR);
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

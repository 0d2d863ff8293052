package dev.asyncbench.analysis;

import dev.asyncbench.analysis.Decision.Reason;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.Problem;
import dev.asyncbench.validity.Stability;
import dev.asyncbench.workload.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rules by which a measurement meets its bounds. Expectations, claims, capacity searches and
 * benchmarks all ask here, so the same data gets the same answer from each.
 */
public final class Judge {
  private Judge() {}

  /**
   * What is asked of a figure, a ratio or a difference. Either bound may be left out.
   *
   * @param maxFailures the share of requests that may fail before a latency stops being evidence
   */
  public record Bounds(@Nullable Double above, @Nullable Double below, double maxFailures) {}

  /**
   * How a value stands to its bounds.
   *
   * @param estimate null where there is none, or a point is invalid
   * @param problems what made its points invalid
   */
  public record Result(
      Outcome outcome, Reason reason, @Nullable Estimate estimate, List<Problem> problems) {
    public static final Result NOT_MEASURED = notShown(Reason.NOT_MEASURED, null);

    private static Result notShown(Reason reason, @Nullable Estimate estimate) {
      return new Result(Outcome.NOT_SHOWN, reason, estimate, List.of());
    }
  }

  /** One point's figure. A count of requests is a fact of the run, and is judged as it stands. */
  public static Result figure(Figure figure, Point point, Bounds bounds) {
    if (!point.valid()) {
      return invalid(point);
    }
    Estimate estimate = point.estimate(figure).orElse(null);
    if (flattered(figure, point, bounds)) {
      return Result.notShown(Reason.TOO_MANY_FAILURES, estimate);
    }
    return figure.isTally() && estimate != null && estimate.interval() != null
        ? counted(estimate, bounds)
        : estimate(estimate, bounds);
  }

  /** One point's figure over another's, paired by repeat. */
  public static Result ratio(Figure figure, Point point, Point other, Bounds bounds) {
    return paired(figure, point, other, bounds, (first, second) -> first.over(second, figure));
  }

  /** One point's figure less another's, paired by repeat. */
  public static Result difference(Figure figure, Point point, Point other, Bounds bounds) {
    return paired(figure, point, other, bounds, (first, second) -> first.minus(second, figure));
  }

  /**
   * A figure, or its ratio to a divisor's, that a user requires. The budget of failures is then
   * part of what is required, so to exceed it is a miss, and not just a lack of evidence. The
   * divisor has that budget too where it is to be shown the quicker.
   */
  static Result requirement(Figure figure, Point point, @Nullable Point divisor, Bounds bounds) {
    Result result =
        divisor == null ? figure(figure, point, bounds) : ratio(figure, point, divisor, bounds);
    boolean overBudget =
        result.reason() == Reason.TOO_MANY_FAILURES
            && (flattered(figure, point, bounds) || bounds.above() != null);
    return overBudget && point.trials() >= Estimate.FEWEST_TRIALS
        ? new Result(Outcome.FAILS, result.reason(), result.estimate(), List.of())
        : result;
  }

  /** Any value across trials, by where its interval lies. */
  public static Result estimate(@Nullable Estimate estimate, Bounds bounds) {
    if (estimate == null) {
      return Result.NOT_MEASURED;
    }
    if (estimate.interval() == null) {
      return Result.notShown(Reason.TOO_FEW_TRIALS, estimate);
    }
    Outcome outcome = estimate.decide(bounds.above(), bounds.below());
    return outcome == Outcome.NOT_SHOWN && estimate.bound() != Bound.NONE
        ? Result.notShown(Reason.ONLY_A_BOUND, estimate)
        : new Result(outcome, Reason.INTERVAL, estimate, List.of());
  }

  /** The weightiest reason for which one level of one trial was not held; empty if it was. */
  public static Optional<Shortfall> shortfall(
      Experiment experiment, Trial trial, LevelData level, double maxFailures) {
    return window(Analysis.point(experiment, trial, level), null, maxFailures).stream().findFirst();
  }

  /**
   * Every way in which a single window fell short, the weightiest first. One window has no
   * interval, so its figures are judged as they stand.
   *
   * @param point from {@link Analysis#point}
   * @param p99Millis the most that p99 may be; null if it may be anything
   */
  public static List<Shortfall> window(
      Point point, @Nullable Double p99Millis, double maxFailures) {
    List<Shortfall> found = new ArrayList<>();
    if (!point.valid()) {
      found.add(new Shortfall(Shortfall.Kind.INVALID, point, Route.ALL));
    }
    if (point.crashed()) {
      found.add(new Shortfall(Shortfall.Kind.CRASH, point, Route.ALL));
    }
    routeThatIs(Stability.OVERLOADED, point)
        .ifPresent(route -> found.add(new Shortfall(Shortfall.Kind.OVERLOAD, point, route)));
    if (tooManyFailed(point, maxFailures)) {
      found.add(new Shortfall(Shortfall.Kind.FAILURES, point, Route.ALL));
    } else if (p99Millis != null) {
      // A p99 that equals its goal is within it.
      var within = new Bounds(null, Math.nextUp(p99Millis), maxFailures);
      Estimate p99 = point.estimate(Figure.P99).orElse(null);
      if (p99 == null) {
        found.add(new Shortfall(Shortfall.Kind.TOO_FEW_SAMPLES, point, Route.ALL));
      } else if (counted(p99, within).outcome() != Outcome.HOLDS) {
        found.add(new Shortfall(Shortfall.Kind.LATENCY, point, Route.ALL));
      }
    }
    routeThatIs(Stability.UNDECIDED, point)
        .ifPresent(route -> found.add(new Shortfall(Shortfall.Kind.UNDECIDED, point, route)));
    return List.copyOf(found);
  }

  private static Result paired(
      Figure figure,
      Point point,
      Point other,
      Bounds bounds,
      BiFunction<Point.Valid, Point.Valid, Optional<Estimate>> combine) {
    if (!(point instanceof Point.Valid first && other instanceof Point.Valid second)) {
      return invalid(point, other);
    }
    Result result = estimate(combine.apply(first, second).orElse(null), bounds);
    // To be quicker than a service whose failures flatter it is to be quicker all the more.
    boolean shownQuicker =
        result.outcome() == Outcome.HOLDS && bounds.above() == null && bounds.below() != null;
    return flattered(figure, point, bounds) || (flattered(figure, other, bounds) && !shownQuicker)
        ? Result.notShown(Reason.TOO_MANY_FAILURES, result.estimate())
        : result;
  }

  private static Result counted(Estimate estimate, Bounds bounds) {
    Estimate exact = estimate.asCounted();
    return new Result(exact.decide(bounds.above(), bounds.below()), Reason.COUNT, exact, List.of());
  }

  private static Result invalid(Point... points) {
    return new Result(
        Outcome.NOT_SHOWN,
        Reason.INVALID_POINT,
        null,
        Stream.of(points).flatMap(point -> point.problems().stream()).toList());
  }

  /** A failed request never got its reply, so the latency of the rest is better than the truth. */
  private static boolean flattered(Figure figure, Point point, Bounds bounds) {
    return figure.isLatency() && tooManyFailed(point, bounds.maxFailures());
  }

  private static boolean tooManyFailed(Point point, double maxFailures) {
    return point.failureShare() > maxFailures;
  }

  /** The first such route where there are several, or else {@code all}. */
  private static Optional<String> routeThatIs(Stability stability, Point point) {
    Observation window = point.measurement().observations().getFirst();
    List<LoadResult.RouteResult> routes = window.level().client().routes();
    Stream<String> named =
        routes.size() > 1 ? routes.stream().map(LoadResult.RouteResult::route) : Stream.empty();
    return Stream.concat(named, Stream.of(Route.ALL))
        .filter(route -> window.assessment().stability(route) == stability)
        .findFirst();
  }
}

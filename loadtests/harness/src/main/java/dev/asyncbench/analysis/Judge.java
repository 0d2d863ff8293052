package dev.asyncbench.analysis;

import dev.asyncbench.analysis.Decision.Reason;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.validity.Problem;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rules by which a measurement meets its bounds. Expectations, claims and goals all ask here,
 * so the same data gets the same answer from each.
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
    Result result =
        figure.isTally() && estimate != null && estimate.interval() != null
            ? counted(estimate, bounds)
            : estimate(estimate, bounds);
    return unlessLucky(
        result, figure, bounds, point.health().died() || stallsPassTheBound(figure, point, bounds));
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
        : unlessLucky(result, figure, bounds, point.health().died());
  }

  /** That a service serves its clients well is not shown by the windows in which it happened to. */
  private static Result unlessLucky(Result result, Figure figure, Bounds bounds, boolean trouble) {
    boolean goodNews =
        (figure.better() == Figure.Better.HIGHER ? bounds.above() : bounds.below()) != null;
    boolean noticed = figure.isLatency() || figure.isTally() || Contrast.NOTICED.contains(figure);
    return trouble && goodNews && noticed && result.outcome() == Outcome.HOLDS
        ? Result.notShown(Reason.TROUBLE_ELSEWHERE, result.estimate())
        : result;
  }

  private static boolean stallsPassTheBound(Figure figure, Point point, Bounds bounds) {
    Double below = bounds.below();
    return below != null
        && point.health().hidesAStall()
        && figure.percentile().stream()
            .anyMatch(
                rank ->
                    Period.WHOLE.shareLate(point.health().evidence(), point.route(), below)
                        > 1 - rank / 100);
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
    return figure.isLatency() && point.failureShare() > bounds.maxFailures();
  }
}

package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.store.NoiseFloor;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.validity.FloorCheck;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The significance test for a comparison of two points.
 *
 * <p>A difference is clear only if its whole interval lies beyond the margin and, for latency,
 * beyond the noise floor: a report makes so many comparisons that some would pass a laxer test by
 * chance.
 *
 * @param margin the smallest change that matters, as a share
 * @param noiseFloors those of the runs that the points come from; the highest sound one applies
 */
public record Yardstick(double margin, List<NoiseFloor> noiseFloors) {
  public static final double PRACTICAL_MARGIN = 0.05;

  /** Whatever the floor, a latency that is clearly over double another's is different. */
  private static final double MOST_NOISE_RATIO = 2;

  public static Yardstick of(StoredRun run) {
    NoiseFloor floor = run.noiseFloor();
    return new Yardstick(PRACTICAL_MARGIN, floor == null ? List.of() : List.of(floor));
  }

  /** The harness's own error in a figure, in its unit; 0 for all but latencies. */
  public double noise(Figure figure) {
    OptionalDouble percentile = (figure == Figure.MEAN ? Figure.P50 : figure).percentile();
    if (percentile.isEmpty()) {
      return 0;
    }
    return noiseFloors.stream()
        .filter(FloorCheck::sound)
        .mapToDouble(floor -> floor.errorMillisAt(percentile.getAsDouble()))
        .max()
        .orElse(0);
  }

  /** Empty if either lacks the figure, and for latency unless both were shown to keep up. */
  public Optional<Comparison> compare(Point.Valid point, Point.Valid reference, Figure figure) {
    if (figure.isLatency() && !(point.health().keptUp() && reference.health().keptUp())) {
      return Optional.empty();
    }
    return known(point.over(reference, figure))
        .map(
            ratio -> {
              Difference found = judge(point, reference, figure, ratio);
              boolean stands =
                  !inDoubt(point, reference, figure)
                      && !(found == Difference.LOWER && shedMore(point, reference, figure))
                      && !(found == Difference.HIGHER && shedMore(reference, point, figure));
              return new Comparison(
                  point, reference, figure, ratio, stands ? found : Difference.NOT_COMPARABLE);
            });
  }

  /**
   * The same for one service in two runs. A gate must not go blind where a figure is in doubt, so
   * there it can still be shown to be higher, though never lower or the same.
   *
   * @param sameLoad whether both runs had the same window, timeout and arrivals
   */
  Optional<Comparison> change(
      Point.Valid after, Point.Valid before, Figure figure, boolean sameLoad) {
    if (figure.isLatency() && (after.health().fellBehind() || before.health().fellBehind())) {
      return Optional.empty();
    }
    // Like is set against like, unless the later run cured an overload whose failures lay ahead.
    boolean asCounted =
        figure == Figure.FAILURE_SHARE
            && sameLoad
            && !before.health().keptUp()
            && (after.health().fellBehind() || !before.health().fellBehind());
    return known(asCounted ? failuresInWindow(after, before) : after.over(before, figure))
        .map(
            ratio -> {
              Difference found = judge(after, before, figure, ratio);
              boolean stands =
                  found == Difference.HIGHER || !(asCounted || inDoubt(after, before, figure));
              return new Comparison(
                  after, before, figure, ratio, stands ? found : Difference.NOT_COMPARABLE);
            });
  }

  private static Optional<Estimate> failuresInWindow(Point after, Point before) {
    return after
        .series(Figure.FAILURE_SHARE)
        .flatMap(
            later ->
                before
                    .series(Figure.FAILURE_SHARE)
                    .flatMap(earlier -> later.inWindow().over(earlier.inWindow())));
  }

  private static Optional<Estimate> known(Optional<Estimate> ratio) {
    return ratio.filter(each -> each.bound() != Bound.UNKNOWN);
  }

  /** Whether a point's latency may look better than it is. */
  public static boolean inDoubt(Point point, Figure figure) {
    Health health = point.health();
    return figure.isLatency()
        && (FailedRequests.heavy(point)
            || !health.keptUp()
            || health.died()
            || (figure == Figure.P99 && health.hidesAStall()));
  }

  private static boolean inDoubt(Point one, Point other, Figure figure) {
    return inDoubt(one, figure) || inDoubt(other, figure);
  }

  /**
   * By the counts of this run, since a few trials' spread can hide even 30 failures against none.
   */
  private static boolean shedMore(Point faster, Point slower, Figure figure) {
    return figure.isLatency()
        && faster.failureShare() > Expectation.DEFAULT_MAX_FAILURES
        && failures(faster).low() > failures(slower).high();
  }

  private static Interval failures(Point point) {
    return Proportion.of(point.series(Figure.FAILURE_SHARE).orElseThrow().trials()).interval();
  }

  private Difference judge(Point point, Point reference, Figure figure, Estimate ratio) {
    if (ratio.interval() == null) {
      return Difference.UNJUDGED;
    }
    double noise = noise(figure);
    double noiseShare = noise == 0 ? 0 : noise / reference.estimate(figure).orElseThrow().value();
    double upper = 1 + Math.max(margin, Math.min(noiseShare, MOST_NOISE_RATIO - 1));
    double lower = Math.min(1 / (1 + margin), Math.max(1 - noiseShare, 1 / MOST_NOISE_RATIO));
    if (ratio.atLeast() > upper) {
      return fasterByFailing(reference, point, figure)
          ? Difference.NOT_COMPARABLE
          : Difference.HIGHER;
    }
    if (ratio.atMost() < lower) {
      return fasterByFailing(point, reference, figure)
          ? Difference.NOT_COMPARABLE
          : Difference.LOWER;
    }
    return ratio.atLeast() >= lower && ratio.atMost() <= upper
        ? Difference.WITHIN_MARGIN
        : Difference.UNCLEAR;
  }

  /** Shedding load never wins on latency. Failing as often as the other, give or take, is fair. */
  private boolean fasterByFailing(Point faster, Point slower, Figure figure) {
    return figure.isLatency()
        && faster.failureShare() > Expectation.DEFAULT_MAX_FAILURES
        && faster
            .series(Figure.FAILURE_SHARE)
            .flatMap(mine -> slower.series(Figure.FAILURE_SHARE).flatMap(mine::minus))
            .filter(extra -> extra.atLeast() > 0 || extra.value() > margin)
            .isPresent();
  }
}

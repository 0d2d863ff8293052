package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.store.NoiseFloor;
import dev.asyncbench.store.StoredRun;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a difference must clear. Its whole interval has to lie beyond the margin and, for latency,
 * beyond the noise floor: a report makes so many comparisons that some would pass a laxer test by
 * chance.
 *
 * @param margin the smallest change that matters, as a share
 * @param noiseFloors those of the runs that the points come from; the highest applies
 */
public record Yardstick(double margin, List<NoiseFloor> noiseFloors) {
  public static final double PRACTICAL_MARGIN = 0.05;

  public static Yardstick of(StoredRun run) {
    NoiseFloor floor = run.noiseFloor();
    return new Yardstick(PRACTICAL_MARGIN, floor == null ? List.of() : List.of(floor));
  }

  /** The harness's own error in a figure, in its unit; 0 for all but latencies. */
  public double noise(Figure figure) {
    OptionalDouble percentile = Figures.percentile(figure == Figure.MEAN ? Figure.P50 : figure);
    if (percentile.isEmpty()) {
      return 0;
    }
    return noiseFloors.stream()
        .mapToDouble(floor -> floor.errorMillisAt(percentile.getAsDouble()))
        .max()
        .orElse(0);
  }

  /** Empty if either lacks the figure, and for latency where either is overloaded. */
  public Optional<Comparison> compare(Point.Valid point, Point.Valid reference, Figure figure) {
    if (Figures.isLatency(figure) && (point.overloaded() || reference.overloaded())) {
      return Optional.empty();
    }
    return point
        .over(reference, figure)
        .filter(ratio -> ratio.bound() != Bound.UNKNOWN)
        .map(
            ratio ->
                new Comparison(
                    point, reference, figure, ratio, judge(point, reference, figure, ratio)));
  }

  private Difference judge(Point point, Point reference, Figure figure, Estimate ratio) {
    if (ratio.interval() == null) {
      return Difference.UNJUDGED;
    }
    double noise = noise(figure);
    double noiseShare = noise == 0 ? 0 : noise / reference.estimate(figure).orElseThrow().value();
    double upper = 1 + Math.max(margin, noiseShare);
    double lower = Math.min(1 / (1 + margin), 1 - noiseShare);
    if (ratio.atLeast() > upper) {
      return fasterByFailing(reference, point, figure) ? Difference.UNCLEAR : Difference.HIGHER;
    }
    if (ratio.atMost() < lower) {
      return fasterByFailing(point, reference, figure) ? Difference.UNCLEAR : Difference.LOWER;
    }
    return ratio.atLeast() >= lower && ratio.atMost() <= upper
        ? Difference.WITHIN_MARGIN
        : Difference.UNCLEAR;
  }

  /** Shedding load never wins on latency. Failing as often as the other, give or take, is fair. */
  private boolean fasterByFailing(Point faster, Point slower, Figure figure) {
    return Figures.isLatency(figure)
        && faster.failureShare() > Expectation.DEFAULT_MAX_FAILURES
        && faster
            .series(Figure.FAILURE_SHARE)
            .flatMap(mine -> slower.series(Figure.FAILURE_SHARE).flatMap(mine::minus))
            .filter(extra -> extra.atLeast() > 0 || extra.value() > margin)
            .isPresent();
  }
}

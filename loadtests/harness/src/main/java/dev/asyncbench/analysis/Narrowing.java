package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Precision;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * How far a run has come towards the precision that it asks for. It goes by the width of the ratios
 * alone, and never by what they say.
 *
 * @param repeats those that every service has finished
 * @param widest how far the ends of the widest interval lie from its ratio, as a share; infinite if
 *     a ratio has too few trials for an interval, and empty if there is no ratio
 */
public record Narrowing(Precision wanted, int repeats, OptionalDouble widest) {
  /** Empty for a run with a fixed number of repeats. */
  public static Optional<Narrowing> of(Results results) {
    return Optional.ofNullable(results.experiment().precision())
        .map(
            wanted ->
                of(
                    wanted,
                    results.wholeRepeats(),
                    results.points().stream()
                        .flatMap(point -> results.toBaseline(point, wanted.of()).stream())
                        .map(Comparison::ratio)
                        .toList()));
  }

  static Narrowing of(Precision wanted, int repeats, List<Estimate> ratios) {
    return new Narrowing(wanted, repeats, ratios.stream().mapToDouble(Narrowing::width).max());
  }

  public boolean reached() {
    return widest.isPresent() && widest.getAsDouble() <= wanted.within();
  }

  /** Whether more repeats would serve no purpose. They cannot make an invalid point valid. */
  public boolean over() {
    return repeats >= Precision.FEWEST_REPEATS && (reached() || widest.isEmpty());
  }

  /** How many repeats it would take in all, if the trials went on varying as they have. */
  public int likelyRepeats(int most) {
    if (repeats < Precision.FEWEST_REPEATS) {
      return most;
    }
    double deviation = Math.log1p(widest.orElse(0)) / halfWidthPerDeviation(repeats);
    return IntStream.range(repeats, most)
        .filter(count -> deviation * halfWidthPerDeviation(count) <= Math.log1p(wanted.within()))
        .findFirst()
        .orElse(most);
  }

  private static double halfWidthPerDeviation(int trials) {
    return Estimate.studentsT(trials, Estimate.TAIL_IF_STOPPED_ON_WIDTH) / Math.sqrt(trials);
  }

  /** How far the further end of its interval lies from a ratio, as a share of the ratio. */
  public static double width(Estimate ratio) {
    Interval interval = ratio.interval();
    return interval == null || ratio.value() == 0
        ? Double.POSITIVE_INFINITY
        : Math.max(interval.high() - ratio.value(), ratio.value() - interval.low()) / ratio.value();
  }
}

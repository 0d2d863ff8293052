package dev.asyncbench.analysis;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * A value across trials, and how sure it is.
 *
 * @param interval null with fewer than {@link #FEWEST_TRIALS} trials
 */
public record Estimate(double value, @Nullable Interval interval, int trials, Bound bound) {
  public static final int FEWEST_TRIALS = 3;

  /** The chance left outside each end of an interval. */
  static final double TAIL = 0.025;

  /**
   * The same, in a run that stops once its intervals are narrow. It tends to stop when the spread
   * is low by chance, so usual intervals would cover as little as 90%. These cover 95% or more.
   */
  static final double TAIL_IF_STOPPED_ON_WIDTH = 0.01;

  /** By trials and tail. Finding one takes far longer than the rest of an estimate. */
  private static final Map<Map.Entry<Integer, Double>, Double> QUANTILES =
      new ConcurrentHashMap<>();

  /** The geometric mean, or the plain mean if a value is zero or less. There must be a value. */
  public static Estimate of(List<Double> values) {
    return of(values, 0);
  }

  /** The same, with an interval that reaches at least {@code resolution} to each side. */
  public static Estimate of(List<Double> values, double resolution) {
    return of(values, resolution, TAIL);
  }

  static Estimate of(List<Double> values, double resolution, double tail) {
    if (values.stream().anyMatch(value -> value <= 0)) {
      return mean(values, resolution, tail);
    }
    Estimate geometric = mean(values.stream().map(Math::log).toList(), 0, tail).map(Math::exp);
    return geometric.widenedTo(
        Interval.around(geometric.value, resolution).clamped(0, Double.MAX_VALUE));
  }

  /** The plain mean with its t-interval, for differences and other values of either sign. */
  public static Estimate mean(List<Double> values, double resolution) {
    return mean(values, resolution, TAIL);
  }

  static Estimate mean(List<Double> values, double resolution, double tail) {
    if (values.isEmpty()) {
      throw new IllegalArgumentException("An estimate needs at least one value");
    }
    double[] sample = values.stream().mapToDouble(Double::doubleValue).toArray();
    double mean = StatUtils.mean(sample);
    int trials = sample.length;
    if (trials < FEWEST_TRIALS) {
      return new Estimate(mean, null, trials, Bound.NONE);
    }
    double halfWidth =
        studentsT(trials, tail) * Math.sqrt(StatUtils.variance(sample, mean) / trials);
    return new Estimate(
        mean, Interval.around(mean, Math.max(halfWidth, resolution)), trials, Bound.NONE);
  }

  static double studentsT(int trials, double tail) {
    return QUANTILES.computeIfAbsent(
        Map.entry(trials, tail),
        _ -> new TDistribution(null, trials - 1).inverseCumulativeProbability(1 - tail));
  }

  /** The least that the truth can be: minus infinity with no interval, or under an upper bound. */
  public double atLeast() {
    return interval != null && (bound == Bound.NONE || bound == Bound.LOWER)
        ? interval.low()
        : Double.NEGATIVE_INFINITY;
  }

  /** The most that the truth can be: infinity with no interval, or over a lower bound. */
  public double atMost() {
    return interval != null && (bound == Bound.NONE || bound == Bound.UPPER)
        ? interval.high()
        : Double.POSITIVE_INFINITY;
  }

  /** Whether the truth is shown to lie between the bounds, either of which may be left out. */
  public Outcome decide(@Nullable Double above, @Nullable Double below) {
    if ((above != null && atMost() <= above) || (below != null && atLeast() >= below)) {
      return Outcome.FAILS;
    }
    return (above == null || atLeast() > above) && (below == null || atMost() < below)
        ? Outcome.HOLDS
        : Outcome.NOT_SHOWN;
  }

  /** The value and the interval through a function that never falls, such as a change of unit. */
  public Estimate map(DoubleUnaryOperator rising) {
    Interval mapped =
        interval == null
            ? null
            : new Interval(
                rising.applyAsDouble(interval.low()), rising.applyAsDouble(interval.high()));
    return new Estimate(rising.applyAsDouble(value), mapped, trials, bound);
  }

  /** The value as a fact of this run, which is how a count of requests is judged. */
  public Estimate asCounted() {
    return new Estimate(value, new Interval(value, value), trials, Bound.NONE);
  }

  Estimate widenedTo(Interval other) {
    return interval == null ? this : new Estimate(value, interval.widenedTo(other), trials, bound);
  }

  Estimate withValue(double other) {
    return new Estimate(other, interval, trials, bound);
  }

  Estimate withBound(Bound other) {
    return new Estimate(value, interval, trials, other);
  }
}

package dev.asyncbench.analysis;

/** A 95% confidence interval. */
public record Interval(double low, double high) {
  static Interval around(double middle, double halfWidth) {
    return new Interval(sum(middle, -halfWidth), sum(middle, halfWidth));
  }

  /** Where the terms cancel, what floating point leaves over is no figure. */
  private static double sum(double first, double second) {
    double sum = first + second;
    return Math.abs(sum) < 1e-12 * Math.abs(first) ? 0 : sum;
  }

  public boolean contains(double value) {
    return low <= value && value <= high;
  }

  public boolean overlaps(Interval other) {
    return low <= other.high && other.low <= high;
  }

  Interval widenedTo(Interval other) {
    return new Interval(Math.min(low, other.low), Math.max(high, other.high));
  }

  Interval clamped(double least, double most) {
    return new Interval(Math.clamp(low, least, most), Math.clamp(high, least, most));
  }
}

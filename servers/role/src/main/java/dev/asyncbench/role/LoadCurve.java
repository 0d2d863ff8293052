package dev.asyncbench.role;

import java.util.List;
import java.util.stream.IntStream;

/**
 * How a load changes through its window: points joined by straight lines. Two points at one time
 * make a step. The first point's factor holds before it, and the last one's after it.
 *
 * @param points in order of time; never empty
 */
public record LoadCurve(List<Point> points) {
  public static final LoadCurve FLAT = new LoadCurve(List.of(new Point(0, 1)));

  /**
   * The load at one moment.
   *
   * @param seconds from the start of the window
   * @param factor what the level is multiplied by
   */
  public record Point(double seconds, double factor) {}

  /** The factor of the lead-in. */
  public double first() {
    return points.getFirst().factor();
  }

  public double peak() {
    return points.stream().mapToDouble(Point::factor).max().orElseThrow();
  }

  /** At a step, the factor that follows it. */
  public double factorAt(double seconds) {
    int next = firstAfter(seconds);
    if (next == 0 || next == points.size()) {
      return points.get(Math.max(0, next - 1)).factor();
    }
    Point from = points.get(next - 1);
    return from.factor() + slope(from, points.get(next)) * (seconds - from.seconds());
  }

  /** The time at which the load last changes; minus infinity if it never does. */
  public double lastChange() {
    return IntStream.range(1, points.size())
        .filter(index -> points.get(index).factor() != points.get(index - 1).factor())
        .mapToDouble(index -> points.get(index).seconds())
        .max()
        .orElse(Double.NEGATIVE_INFINITY);
  }

  /** The earliest time from this one on at which the factor is reached; infinite if it is not. */
  public double nextReaching(double factor, double seconds) {
    if (factorAt(seconds) >= factor) {
      return seconds;
    }
    for (int index = Math.max(1, firstAfter(seconds)); index < points.size(); index++) {
      Point from = points.get(index - 1);
      Point to = points.get(index);
      if (to.factor() >= factor) {
        return to.seconds() - (to.factor() - factor) / slope(from, to);
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /** Per second; infinite for a step. */
  public static double slope(Point from, Point to) {
    return (to.factor() - from.factor()) / (to.seconds() - from.seconds());
  }

  private int firstAfter(double seconds) {
    int low = 0;
    int high = points.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (points.get(middle).seconds() > seconds) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}

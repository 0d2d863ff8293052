package dev.asyncbench.role;

import java.util.List;
import java.util.stream.IntStream;

/**
 * How long some requests took from their due time to their end, good or bad. It is kept as sums, so
 * that slices, routes and generators add up exactly.
 *
 * @param squares the sum of the squares of their times, in milliseconds
 */
public record TimeHeld(long requests, double millis, double squares) {
  public static final TimeHeld NONE = new TimeHeld(0, 0, 0);

  public static TimeHeld ofOne(double millis) {
    return new TimeHeld(1, millis, millis * millis);
  }

  public static TimeHeld sum(List<TimeHeld> parts) {
    return parts.stream().reduce(NONE, TimeHeld::plus);
  }

  /** Adds lists of slices, slice by slice. */
  static List<TimeHeld> sumEach(List<List<TimeHeld>> lists) {
    return IntStream.range(0, lists.stream().mapToInt(List::size).min().orElse(0))
        .mapToObj(slice -> sum(lists.stream().map(list -> list.get(slice)).toList()))
        .toList();
  }

  public TimeHeld plus(TimeHeld other) {
    return new TimeHeld(requests + other.requests, millis + other.millis, squares + other.squares);
  }

  public double meanMillis() {
    return millis / requests;
  }
}

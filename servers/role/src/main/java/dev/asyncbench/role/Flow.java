package dev.asyncbench.role;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What came and went in one slice of time. What was due less what has ended is still held. All
 * three are sums, so that slices, routes and generators add up exactly.
 *
 * @param due the requests that were due in the slice
 * @param ended those that ended in it, well or badly, whenever they were due
 * @param heldMillis the time from due to end of all that were due in it
 */
public record Flow(long due, long ended, double heldMillis) {
  public static final Flow NONE = new Flow(0, 0, 0);

  public static Flow sum(List<Flow> parts) {
    return parts.stream().reduce(NONE, Flow::plus);
  }

  /** Adds lists of slices, slice by slice. */
  static List<Flow> sumEach(List<List<Flow>> lists) {
    return IntStream.range(0, lists.stream().mapToInt(List::size).min().orElse(0))
        .mapToObj(slice -> sum(lists.stream().map(list -> list.get(slice)).toList()))
        .toList();
  }

  public Flow plus(Flow other) {
    return new Flow(due + other.due, ended + other.ended, heldMillis + other.heldMillis);
  }

  public double meanMillis() {
    return heldMillis / due;
  }
}

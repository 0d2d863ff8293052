package dev.asyncbench.validity;

import dev.asyncbench.role.Flow;
import dev.asyncbench.role.LoadResult;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One route's flow through a run of slices.
 *
 * @param start that of the first slice, in seconds from the window's start
 * @param step the length of a slice, in seconds
 */
record Stretch(List<Flow> slices, double start, double step) {

  /** The lead-in and the window. */
  static Stretch of(LoadResult client, LoadResult.RouteResult route) {
    List<LoadResult.Slice> times = client.slices();
    if (times.size() < 2) {
      return new Stretch(List.of(), 0, 1);
    }
    return new Stretch(
        route.flow().isEmpty() ? fromMedians(client) : route.flow(),
        times.getFirst().seconds(),
        times.get(1).seconds() - times.getFirst().seconds());
  }

  /**
   * Format 1 has only the medians of all routes together, and what ended in the whole window. That
   * is spread evenly over the window's slices.
   */
  private static List<Flow> fromMedians(LoadResult client) {
    LoadResult.RouteResult total = client.total();
    long inWindow = client.slices().stream().filter(slice -> slice.seconds() >= 0).count();
    long growth = (total.scheduled() - total.endedInWindow()) / Math.max(1, inWindow);
    return client.slices().stream()
        .map(
            slice ->
                slice.p50Millis() == null
                    ? Flow.NONE
                    : new Flow(
                        slice.due(),
                        slice.due() - (slice.seconds() >= 0 ? growth : 0),
                        slice.due() * slice.p50Millis()))
        .toList();
  }

  /** The slices that lie wholly between two times. */
  Stretch between(double from, double to) {
    int first = (int) Math.clamp(Math.ceil((from - start) / step - 1e-6), 0, slices.size());
    int end = (int) Math.clamp(Math.floor((to - start) / step + 1e-6), first, slices.size());
    return part(first, end);
  }

  /** From one quarter up to another, which is left out: 2 to 4 is the second half. */
  Stretch quarters(int from, int to) {
    return part(slices.size() * from / 4, slices.size() * to / 4);
  }

  Stretch quarter(int number) {
    return quarters(number, number + 1);
  }

  Stretch part(int from, int to) {
    return new Stretch(slices.subList(from, to), start + from * step, step);
  }

  double millis() {
    return slices.size() * step * 1e3;
  }

  long due() {
    return Flow.sum(slices).due();
  }

  /** How many more requests were held at its end than at its start. */
  long growth() {
    return due() - Flow.sum(slices).ended();
  }

  /** The mean time for which its requests were held; NaN if it has none. */
  double meanMillis() {
    return Flow.sum(slices).meanMillis();
  }

  List<Flow> occupied() {
    return slices.stream().filter(slice -> slice.due() > 0).toList();
  }

  /**
   * The variance of one request's time. It comes from the steps between neighbouring slices, less
   * their mean, so that a queue which grows does not pass for noise.
   */
  double variance() {
    List<Flow> used = occupied();
    if (used.size() < 3) {
      return 0;
    }
    double trend = (used.getLast().meanMillis() - used.getFirst().meanMillis()) / (used.size() - 1);
    return IntStream.range(1, used.size())
            .mapToDouble(
                index -> {
                  Flow one = used.get(index - 1);
                  Flow next = used.get(index);
                  double change = next.meanMillis() - one.meanMillis() - trend;
                  return change * change / (1.0 / one.due() + 1.0 / next.due());
                })
            .sum()
        / (used.size() - 2);
  }
}

package dev.asyncbench.role;

import dev.asyncbench.workload.Route;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * What the generator saw of one load order.
 *
 * @param routes the requests that were due in the measured window, in the order's sequence
 * @param lateness nanoseconds from due time to sending, for those same requests
 * @param slices the lead-in and the window, cut into equal parts
 * @param sent every request of the order, lead-in included, for reconciling with the service
 * @param failures how many of those failed, by cause
 * @param examples one message for each cause that occurred
 */
public record LoadResult(
    List<RouteResult> routes,
    Histogram lateness,
    List<Slice> slices,
    long sent,
    Map<Failure, Long> failures,
    Map<Failure, String> examples) {
  /**
   * One route in the measured window. Scheduled is always ok plus failed.
   *
   * @param okInWindow good replies that arrived inside the window, whenever they were due
   * @param endedInWindow requests that ended inside the window, well or badly
   * @param latency nanoseconds from due time, of good replies and timeouts
   */
  public record RouteResult(
      String route,
      long scheduled,
      long ok,
      Map<Failure, Long> failures,
      long okInWindow,
      long endedInWindow,
      Histogram latency) {
    /** Several routes, or several generators' shares of one, together under one name. */
    public static RouteResult sum(String name, List<RouteResult> parts) {
      var latency = new Histogram(3);
      Map<Failure, Long> byCause = new EnumMap<>(Failure.class);
      for (RouteResult part : parts) {
        latency.add(part.latency());
        part.failures().forEach((cause, count) -> byCause.merge(cause, count, Long::sum));
      }
      return new RouteResult(
          name,
          parts.stream().mapToLong(RouteResult::scheduled).sum(),
          parts.stream().mapToLong(RouteResult::ok).sum(),
          byCause,
          parts.stream().mapToLong(RouteResult::okInWindow).sum(),
          parts.stream().mapToLong(RouteResult::endedInWindow).sum(),
          latency);
    }

    public long failed() {
      return failures.values().stream().mapToLong(Long::longValue).sum();
    }
  }

  /**
   * The requests that were due in one short stretch.
   *
   * @param seconds its start, counted from the start of the window, so negative in the lead-in
   * @param p50Millis null when none of them has a latency
   */
  public record Slice(
      double seconds,
      long due,
      long failed,
      @Nullable Double p50Millis,
      @Nullable Double maxMillis) {}

  /** All routes together, under the name {@code all}. */
  public RouteResult total() {
    return RouteResult.sum(Route.ALL, routes);
  }
}

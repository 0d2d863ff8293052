package dev.asyncbench.role;

import dev.asyncbench.workload.Route;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * What the generator saw of one load order.
 *
 * @param routes the requests that were due in the measured window, in the order's sequence
 * @param lateness nanoseconds from due time to sending, for those same requests
 * @param slices the lead-in and the window, cut into equal parts
 * @param sent every try of every request, lead-in included, for reconciling with the service
 * @param failures how many of those failed, by cause
 * @param examples one message for each cause that occurred
 * @param resent how many of all that were sent went out a second time
 * @param loopLag nanoseconds for which the generator's event loop would have kept an event waiting,
 *     at even steps from the window's start to its last reply; null in a run of format 1
 */
public record LoadResult(
    List<RouteResult> routes,
    Histogram lateness,
    List<Slice> slices,
    long sent,
    Map<Failure, Long> failures,
    Map<Failure, String> examples,
    long resent,
    @Nullable Histogram loopLag,
    Timeline timeline) {

  /** A result with no more than format 1 stored. */
  public LoadResult(
      List<RouteResult> routes,
      Histogram lateness,
      List<Slice> slices,
      long sent,
      Map<Failure, Long> failures,
      Map<Failure, String> examples) {
    this(routes, lateness, slices, sent, failures, examples, 0, null, Timeline.NONE);
  }

  /**
   * One route in the measured window. Scheduled is always ok plus failed.
   *
   * @param okInWindow good replies that arrived inside the window, whenever they were due
   * @param endedInWindow requests that ended inside the window, well or badly
   * @param latency nanoseconds from due time, of good replies and timeouts
   * @param resent how many went out a second time, having met a connection that had just closed;
   *     null in a run of format 1, which did not count them
   * @param statuses how many replies had each status other than the expected one
   * @param flow one for each of the result's slices; empty in a run of format 1
   * @param retries how many more tries the clients made of them, after a failure
   */
  public record RouteResult(
      String route,
      long scheduled,
      long ok,
      Map<Failure, Long> failures,
      long okInWindow,
      long endedInWindow,
      Histogram latency,
      @Nullable Long resent,
      Map<Integer, Long> statuses,
      List<Flow> flow,
      long retries) {

    /** A result with no more than format 1 stored. */
    public RouteResult(
        String route,
        long scheduled,
        long ok,
        Map<Failure, Long> failures,
        long okInWindow,
        long endedInWindow,
        Histogram latency) {
      this(
          route,
          scheduled,
          ok,
          failures,
          okInWindow,
          endedInWindow,
          latency,
          null,
          Map.of(),
          List.of(),
          0);
    }

    /** Several routes, or several generators' shares of one, together under one name. */
    public static RouteResult sum(String name, List<RouteResult> parts) {
      var latency = new Histogram(3);
      Map<Failure, Long> byCause = new EnumMap<>(Failure.class);
      Map<Integer, Long> byStatus = new TreeMap<>();
      for (RouteResult part : parts) {
        part.statuses().forEach((status, count) -> byStatus.merge(status, count, Long::sum));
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
          latency,
          parts.stream()
              .map(RouteResult::resent)
              .filter(Objects::nonNull)
              .reduce(Long::sum)
              .orElse(null),
          byStatus,
          Flow.sumEach(parts.stream().map(RouteResult::flow).toList()),
          parts.stream().mapToLong(RouteResult::retries).sum());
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

  /** The same, with other words for its failures. */
  public LoadResult withExamples(Map<Failure, String> others) {
    return new LoadResult(
        routes, lateness, slices, sent, failures, others, resent, loopLag, timeline);
  }

  /** All routes together, under the name {@code all}. */
  public RouteResult total() {
    return RouteResult.sum(Route.ALL, routes);
  }
}

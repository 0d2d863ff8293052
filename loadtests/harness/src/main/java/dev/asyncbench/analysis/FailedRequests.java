package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Figure;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.workload.Route;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The requests of a point that failed or were sent again, and what that does to its latency. */
public final class FailedRequests {
  /** Past this share, failures are the finding, and latency wins nothing. */
  public static final double HEAVY = 0.1;

  private FailedRequests() {}

  public static boolean heavy(Point point) {
    return point.failureShare() > HEAVY;
  }

  /** The share of requests that have no latency: all failures but timeouts. */
  private static double untimedShare(Point point) {
    long untimed =
        point.measurement().failures().entrySet().stream()
            .filter(cause -> cause.getKey() != Failure.TIMEOUT)
            .mapToLong(cause -> cause.getValue())
            .sum();
    return untimed == 0
        ? 0
        : untimed / results(point).mapToDouble(each -> (double) each.scheduled()).sum();
  }

  /**
   * Whether the figure is a latency that heavy failures could make look good. Timeouts stay in the
   * distribution, so a latency that they or overload have made a lower bound still stands.
   */
  public static boolean distort(Point point, Figure figure) {
    return figure.isLatency()
        && heavy(point)
        && (untimedShare(point) > HEAVY
            || point.estimate(figure).filter(each -> each.bound() == Bound.NONE).isPresent());
  }

  /** How many replies had each unexpected status. Runs of format 1 did not keep this. */
  public static SortedMap<Integer, Long> statuses(Point point) {
    SortedMap<Integer, Long> counts = new TreeMap<>();
    results(point)
        .forEach(
            each -> each.statuses().forEach((status, n) -> counts.merge(status, n, Long::sum)));
    return counts;
  }

  /** How many requests went out a second time; empty for a run that did not count them. */
  public static Optional<Long> resent(Point point) {
    return results(point)
        .map(LoadResult.RouteResult::resent)
        .filter(Objects::nonNull)
        .reduce(Long::sum);
  }

  /** How many more tries the clients made after failures, in all trials. */
  public static long clientRetries(Point point) {
    return results(point).mapToLong(LoadResult.RouteResult::retries).sum();
  }

  private static Stream<LoadResult.RouteResult> results(Point point) {
    return point.measurement().observations().stream()
        .flatMap(each -> each.level().client().routes().stream())
        .filter(each -> point.route().equals(Route.ALL) || each.route().equals(point.route()));
  }
}

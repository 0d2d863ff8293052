package dev.asyncbench.run;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.LoadResult;
import java.time.Duration;

/** Tells from a warm-up's rounds when a service's compiler and latency have settled. */
final class Settling {
  /** HotSpot compiles a method fully after some 15,000 calls, and can be quiet before that. */
  private static final long ENOUGH_EXCHANGES = 25_000;

  /** A service too slow to reach that count in this time will not reach it in a level either. */
  private static final Duration ENOUGH_TIME = Duration.ofSeconds(5);

  private static final double STEADY_LATENCY = 0.2;
  private static final long STEADY_NANOS = 500_000;

  private final Readings first;
  private Readings before;
  private long goodReplies;
  private long median;
  private boolean settled;

  /** From the service's readings before the first round that counts. */
  Settling(Readings first) {
    this.first = first;
    before = first;
  }

  /** A round, with the time since the first one began and the service's readings after it. */
  void saw(LoadResult.RouteResult round, Duration took, Readings after) {
    long previous = median;
    median = round.latency().getValueAtPercentile(50);
    goodReplies += round.ok();
    double exchanges =
        Math.max((double) goodReplies, after.since(first, Meters.CLIENT_REQUESTS).orElse(0));
    settled =
        (exchanges >= ENOUGH_EXCHANGES || took.compareTo(ENOUGH_TIME) >= 0)
            && Warmer.compilerIsQuiet(before, after)
            && Math.abs(median - previous) <= Math.max(STEADY_NANOS, STEADY_LATENCY * median);
    before = after;
  }

  boolean settled() {
    return settled;
  }
}

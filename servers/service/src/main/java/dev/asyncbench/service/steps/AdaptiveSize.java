package dev.asyncbench.service.steps;

import com.netflix.concurrency.limits.limit.Gradient2Limit;

/**
 * The size of an adaptive limit, by Netflix's Gradient2: it grows while latency stays near its
 * long-run mean, and falls once latency is half as long again. Any thread may call it.
 */
final class AdaptiveSize {
  /**
   * Single latencies from a long tail would pass for overload. The library's own window drops its
   * samples where there are under ten in a set time, so a limit that had shrunk could never grow.
   */
  private static final int RUNS_IN_A_SAMPLE = 20;

  private static final int LARGEST = 1000;

  private final Gradient2Limit algorithm;
  private int runs;
  private long totalNanos;
  private int mostInside;

  /** The library's default steps take minutes to reach a size of some hundreds. */
  AdaptiveSize(int first) {
    algorithm =
        Gradient2Limit.newBuilder()
            .initialLimit(first)
            .minLimit(1)
            .maxConcurrency(LARGEST)
            .smoothing(0.5)
            .queueSizeFunction(limit -> Math.max(2, (int) Math.sqrt(limit)))
            .build();
  }

  /** Takes one run of the limit's body, and gives the size from now on. */
  synchronized int after(long nanos, int inside) {
    totalNanos += Math.max(1, nanos);
    mostInside = Math.max(mostInside, inside);
    if (++runs == RUNS_IN_A_SAMPLE) {
      algorithm.onSample(0, totalNanos / runs, mostInside, false);
      runs = 0;
      totalNanos = 0;
      mostInside = 0;
    }
    return algorithm.getLimit();
  }
}

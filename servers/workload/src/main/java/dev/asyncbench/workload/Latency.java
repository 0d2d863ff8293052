package dev.asyncbench.workload;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;

/** How long a backend takes over a call. */
public sealed interface Latency {
  long sampleNanos(RandomGenerator random);

  /** The same time for every call. */
  record Fixed(Duration duration) implements Latency {
    @Override
    public long sampleNanos(RandomGenerator random) {
      return duration.toNanos();
    }
  }

  /** A long-tailed time, given by two of its percentiles. */
  record LogNormal(Duration p50, Duration p99) implements Latency {
    private static final double NORMAL_P99 = 2.3263478740408408;

    @Override
    public long sampleNanos(RandomGenerator random) {
      double sigma = Math.log((double) p99.toNanos() / p50.toNanos()) / NORMAL_P99;
      return Math.round(p50.toNanos() * Math.exp(sigma * random.nextGaussian()));
    }
  }

  /**
   * A user's own measurements, as points on the quantile function, joined by straight lines.
   *
   * @param shares ascending, from 0 to 1
   * @param nanos the latency at each share
   */
  record Measured(List<Double> shares, List<Long> nanos) implements Latency {
    @Override
    public long sampleNanos(RandomGenerator random) {
      double share = random.nextDouble();
      int found = Collections.binarySearch(shares, share);
      if (found >= 0) {
        return nanos.get(found);
      }
      int above = -found - 1;
      int below = above - 1;
      double along = (share - shares.get(below)) / (shares.get(above) - shares.get(below));
      return nanos.get(below) + Math.round(along * (nanos.get(above) - nanos.get(below)));
    }
  }
}

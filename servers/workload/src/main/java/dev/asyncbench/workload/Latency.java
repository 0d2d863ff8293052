package dev.asyncbench.workload;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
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
   * @param source how the file was understood, in sentences for the user; empty if there was none
   */
  record Measured(List<Double> shares, List<Long> nanos, String source) implements Latency {
    /** JSON from the first release has no source. */
    public Measured {
      source = Objects.requireNonNullElse(source, "");
    }

    public Measured(List<Double> shares, List<Long> nanos) {
      this(shares, nanos, "");
    }

    /** The source is left out: the same latencies from a renamed file are the same backend. */
    @Override
    public boolean equals(Object other) {
      return other instanceof Measured that
          && shares.equals(that.shares)
          && nanos.equals(that.nanos);
    }

    @Override
    public int hashCode() {
      return 31 * shares.hashCode() + nanos.hashCode();
    }

    @Override
    public long sampleNanos(RandomGenerator random) {
      return nanosAt(random.nextDouble());
    }

    /** The latency that this share of calls, from 0 to 1, does not exceed. */
    public long nanosAt(double share) {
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

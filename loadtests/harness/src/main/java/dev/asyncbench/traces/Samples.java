package dev.asyncbench.traces;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Times in nanoseconds, in ascending order. There is at least one. */
final class Samples {
  private static final int FAR = 3;
  private static final long FAR_NANOS = 5_000_000;

  private final long[] nanos;

  Samples(LongStream values) {
    nanos = values.sorted().toArray();
  }

  /** 0 if there are none. */
  static long median(LongStream values) {
    var samples = new Samples(values);
    return samples.size() == 0 ? 0 : samples.at(0.5);
  }

  int size() {
    return nanos.length;
  }

  LongStream stream() {
    return Arrays.stream(nanos);
  }

  /** The time that this share of them do not exceed. */
  long at(double share) {
    return nanos[Math.max(0, (int) Math.ceil(share * nanos.length) - 1)];
  }

  /**
   * Whether they differ by more than chance allows (Kolmogorov-Smirnov, at 0.1%), and by enough to
   * matter: a tenth and half a millisecond, at the median or the 90th percentile. However few they
   * are, they differ if they lie far apart.
   */
  boolean differFrom(Samples other) {
    if (at(0) > FAR * other.at(1) + FAR_NANOS || other.at(0) > FAR * at(1) + FAR_NANOS) {
      return true;
    }
    double byChance = 1.95 * Math.sqrt(1.0 / size() + 1.0 / other.size());
    boolean matters =
        DoubleStream.of(0.5, 0.9)
            .anyMatch(
                share ->
                    Math.abs(at(share) - other.at(share))
                        > Math.max(500_000, other.at(share) / 10));
    return matters
        && byChance < 1
        && stream()
            .flatMap(time -> LongStream.of(time - 1, time))
            .anyMatch(time -> Math.abs(shareUpTo(time) - other.shareUpTo(time)) > byChance);
  }

  private double shareUpTo(long time) {
    int low = 0;
    int high = nanos.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (nanos[middle] <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return (double) low / nanos.length;
  }
}

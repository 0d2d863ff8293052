package dev.asyncbench.run;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Readings;
import java.util.Set;

/** The work that a built-in service has been given and has not finished. */
final class UnfinishedWork {
  static final Set<String> GAUGES =
      Set.of(Meters.IN_FLIGHT, Meters.DETACHED_IN_FLIGHT, Meters.POOL_QUEUED);

  private UnfinishedWork() {}

  /**
   * A request that waits for a thread is in the pool's queue. On the JVM it is in flight too, while
   * on .NET it has not been read.
   */
  static double in(Readings readings) {
    return Math.max(
            readings.get(Meters.IN_FLIGHT).orElse(0), readings.get(Meters.POOL_QUEUED).orElse(0))
        + readings.get(Meters.DETACHED_IN_FLIGHT).orElse(0);
  }

  static boolean pilesUp(Readings earlier, Readings now) {
    return in(now) > 100 + 2 * in(earlier);
  }
}

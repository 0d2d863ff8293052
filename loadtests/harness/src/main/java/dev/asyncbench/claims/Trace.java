package dev.asyncbench.claims;

import dev.asyncbench.metrics.Meters;
import java.util.List;

/** One gauge of one service through a trial. */
public record Trace(Gauge gauge, String service, List<Sample> samples) {
  /** What is followed over time. */
  public enum Gauge {
    IN_FLIGHT(Meters.IN_FLIGHT),
    POOL_THREADS(Meters.POOL_SIZE),
    POOL_QUEUE(Meters.POOL_QUEUED);

    final String meter;

    Gauge(String meter) {
      this.meter = meter;
    }
  }

  /** At so many seconds into the window. */
  public record Sample(double seconds, double value) {}
}

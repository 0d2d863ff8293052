package dev.asyncbench.store;

import dev.asyncbench.role.LoadResult;
import java.time.Duration;

/**
 * The harness's own error: the generator straight on a backend with a fixed delay, and no service.
 * All that the latency shows beyond that delay is the harness's doing.
 */
public record NoiseFloor(double rate, Duration delay, LoadResult client) {
  public double errorMillisAt(double percentile) {
    return Math.max(0, client.total().latency().getValueAtPercentile(percentile) - delay.toNanos())
        / 1e6;
  }
}

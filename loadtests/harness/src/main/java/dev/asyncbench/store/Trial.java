package dev.asyncbench.store;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * One fresh service taken through the levels.
 *
 * @param repeat from 1; trials of one repeat share a seed, so they are compared in pairs
 * @param attempt 1, or 2 for the second try at a trial that was invalid
 */
public record Trial(
    String service,
    int repeat,
    int attempt,
    long seed,
    Instant started,
    Warmup warmup,
    List<LevelData> levels) {
  /**
   * How the service was warmed up.
   *
   * @param settled false if the time ran out before compilation and latency had settled
   */
  public record Warmup(Duration took, long requests, boolean settled) {}
}

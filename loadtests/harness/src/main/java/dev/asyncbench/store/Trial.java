package dev.asyncbench.store;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One fresh service taken through the levels.
 *
 * @param repeat from 1; trials of one repeat share a seed, so they are compared in pairs
 * @param attempt 1. In a run of an earlier release, 2 for a second try at a whole trial
 * @param replaced spoiled measurements whose place in {@code levels} a later try took, in order
 */
public record Trial(
    String service,
    int repeat,
    int attempt,
    long seed,
    Instant started,
    Warmup warmup,
    List<LevelData> levels,
    List<LevelData> replaced) {
  /** A trial in which nothing was measured again. */
  public Trial(
      String service,
      int repeat,
      int attempt,
      long seed,
      Instant started,
      Warmup warmup,
      List<LevelData> levels) {
    this(service, repeat, attempt, seed, started, warmup, levels, List.of());
  }

  /**
   * How the service was warmed up.
   *
   * @param settled false if the time ran out before compilation and latency had settled
   * @param ok how many of the requests got a good reply; null in a run of format 1
   */
  public record Warmup(Duration took, long requests, boolean settled, @Nullable Long ok) {
    /** A warm-up with no more than format 1 stored. */
    public Warmup(Duration took, long requests, boolean settled) {
      this(took, requests, settled, null);
    }

    /** Whether it sent requests, and none got a good reply. */
    public boolean onlyFailed() {
      return requests > 0 && ok != null && ok == 0;
    }
  }
}

package dev.asyncbench.run;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** The time that a run may spend on waiting for a quiet machine and measuring levels again. */
final class RetryBudget {
  private static final Duration LEAST = Duration.ofSeconds(30);

  /** A machine that is never quiet may still be quiet enough, which only a try can show. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(20);

  private final Duration total;
  private final Progress progress;
  private final LongSupplier clock;
  private long leftNanos;
  private boolean saidSo;

  /** As long again as the run was planned to take. */
  RetryBudget(Duration planned, Progress progress, LongSupplier clock) {
    total = Plan.longer(planned, LEAST);
    leftNanos = total.toNanos();
    this.progress = progress;
    this.clock = clock;
  }

  /**
   * Waits for the machine to be quiet, and gives whether there is time for another try.
   *
   * @param quiet watches the machine for a moment
   */
  boolean awaitQuiet(BooleanSupplier quiet) {
    if (leftNanos <= 0) {
      if (!saidSo) {
        saidSo = true;
        progress.say(
            "The %s allowed for second tries is used up, so a spoiled level now stays invalid."
                .formatted(Progress.clock(total)));
      }
      return false;
    }
    long start = clock.getAsLong();
    long patience = Math.min(leftNanos, LONGEST_WAIT.toNanos());
    if (!quiet.getAsBoolean()) {
      progress.step(
          "waiting for a quiet machine; second tries may take another "
              + Progress.clock(Duration.ofNanos(leftNanos)));
      while (clock.getAsLong() - start < patience && !quiet.getAsBoolean()) {
        progress.refresh();
      }
    }
    spend(Duration.ofNanos(clock.getAsLong() - start));
    return true;
  }

  void spend(Duration time) {
    leftNanos -= time.toNanos();
  }
}

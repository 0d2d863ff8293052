package dev.asyncbench.run;

import dev.asyncbench.placement.HarnessFailure;
import java.time.Duration;

/** Sleeps the runner's thread. */
final class Pause {
  private Pause() {}

  static void of(Duration time) {
    try {
      Thread.sleep(time);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new HarnessFailure("The run was interrupted.", interrupted);
    }
  }

  static void until(long nanoTime) {
    of(Duration.ofNanos(nanoTime - System.nanoTime()));
  }
}

package dev.asyncbench.experiment;

import dev.asyncbench.input.DurationText;
import java.time.Duration;

/**
 * Durations as people write them: a number and its unit, such as {@code 250ms} or {@code 1.5 s}.
 */
public final class Durations {
  private Durations() {}

  /** Throws {@link BadInput} for text that is no duration. */
  public static Duration parse(String text) {
    return BadInput.translating(() -> DurationText.parse(text));
  }

  /** The exact duration, in a form that {@link #parse} reads. */
  public static String format(Duration duration) {
    return DurationText.format(duration);
  }
}

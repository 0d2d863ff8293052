package dev.asyncbench.report;

import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.analysis.Point;
import java.util.Locale;

/** How a piece of a report is coloured. Its words always say the same without the colour. */
public enum Tone {
  PLAIN,
  GOOD,
  WARNING,
  BAD;

  public static Tone of(Outcome outcome) {
    return switch (outcome) {
      case HOLDS -> GOOD;
      case NOT_SHOWN -> WARNING;
      case FAILS -> BAD;
    };
  }

  static Tone of(Point point) {
    if (!point.valid()) {
      return BAD;
    }
    return Words.marks(point).isEmpty() ? PLAIN : WARNING;
  }

  /** The class in the stylesheet. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}

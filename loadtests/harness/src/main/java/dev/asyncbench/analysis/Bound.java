package dev.asyncbench.analysis;

import java.util.Locale;

/** How a value stands to the truth when a timeout or an overload cut the measurement short. */
public enum Bound {
  /** Nothing was cut short. */
  NONE,
  /** The truth is at least this. */
  LOWER,
  /** The truth is at most this. */
  UPPER,
  /** One lower bound set against another, which says nothing. */
  UNKNOWN;

  /** The bound of a ratio or a difference. */
  static Bound between(boolean firstCutShort, boolean secondCutShort) {
    if (firstCutShort) {
      return secondCutShort ? UNKNOWN : LOWER;
    }
    return secondCutShort ? UPPER : NONE;
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}

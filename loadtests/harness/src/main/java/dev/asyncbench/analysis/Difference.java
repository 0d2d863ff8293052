package dev.asyncbench.analysis;

import java.util.Locale;

/** What a comparison shows. */
public enum Difference {
  HIGHER,
  LOWER,
  /** No clear difference, and the whole interval is inside the margin or the noise floor. */
  WITHIN_MARGIN,
  /** No clear difference, but the interval is too wide to rule one out. */
  UNCLEAR,
  /** Too few trials for any verdict. */
  UNJUDGED;

  public boolean clear() {
    return this == HIGHER || this == LOWER;
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

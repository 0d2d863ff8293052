package dev.asyncbench.analysis;

import java.util.Locale;

/** What a comparison shows. */
public enum Difference {
  HIGHER,
  LOWER,
  /** The whole interval is inside the margin or the noise floor. */
  WITHIN_MARGIN,
  /** The interval is too wide to show a difference, or to rule one out. */
  UNCLEAR,
  /** Too few trials for any verdict. */
  UNJUDGED,
  /** Failed requests, or a queue that may still be growing, could account for the ratio. */
  NOT_COMPARABLE;

  public boolean clear() {
    return this == HIGHER || this == LOWER;
  }

  /** Readers of the JSON know five keys, of which {@code unclear} covers what is not comparable. */
  public String key() {
    return (this == NOT_COMPARABLE ? UNCLEAR : this)
        .name()
        .toLowerCase(Locale.ROOT)
        .replace('_', '-');
  }
}

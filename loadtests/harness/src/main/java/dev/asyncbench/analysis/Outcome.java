package dev.asyncbench.analysis;

import java.util.Locale;

/** Where an interval lies against a bound. */
public enum Outcome {
  HOLDS,
  FAILS,
  /** The interval straddles the bound, or there is none. */
  NOT_SHOWN;

  /** The outcome of asking for both. */
  public Outcome and(Outcome other) {
    if (this == FAILS || other == FAILS) {
      return FAILS;
    }
    return this == HOLDS && other == HOLDS ? HOLDS : NOT_SHOWN;
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

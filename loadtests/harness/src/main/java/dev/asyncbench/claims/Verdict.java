package dev.asyncbench.claims;

import java.util.Locale;

/** What the measurement says of a claim. */
public enum Verdict {
  HOLDS,
  REFUTED,
  INCONCLUSIVE;

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}

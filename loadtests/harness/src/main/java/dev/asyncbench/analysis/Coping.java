package dev.asyncbench.analysis;

import dev.asyncbench.store.LevelData;

/**
 * Whether a service carried its load at one level, and if not, the weightiest way in which it did
 * not.
 */
public enum Coping {
  /** It kept up, and recovered from any surge or fault. */
  COPES,
  OUT_OF_MEMORY,
  CRASHED,
  STUCK,
  NOT_RECOVERED,
  /** Many of its requests failed, with no surge or fault to account for it. */
  FAILING,
  OVERLOADED,
  /** The window was too short to tell, or its trials disagree. */
  UNDECIDED,
  INVALID;

  /** Crashes and failed requests are facts, even at an invalid point. */
  public static Coping of(Point total) {
    if (total.crashed()) {
      return total.measurement().outOfMemory().isEmpty() ? CRASHED : OUT_OF_MEMORY;
    }
    if (FailedRequests.heavy(total) && total.recovered().isEmpty()) {
      return FAILING;
    }
    if (!total.valid()) {
      return INVALID;
    }
    if (total.measurement().endings(LevelData.Ending.STUCK) > 0) {
      return STUCK;
    }
    if (!total.recovered().orElse(true)) {
      return NOT_RECOVERED;
    }
    return total.overloaded() ? OVERLOADED : total.undecided() ? UNDECIDED : COPES;
  }

  /** Whether it was shown to cope, or not to. */
  public boolean known() {
    return this != UNDECIDED && this != INVALID;
  }

  /** Whether it was shown not to cope. */
  public boolean gaveOut() {
    return known() && this != COPES;
  }
}

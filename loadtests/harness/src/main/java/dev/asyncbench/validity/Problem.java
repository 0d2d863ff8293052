package dev.asyncbench.validity;

import java.util.Locale;

/** Something other than the service that shaped a point: what was seen, why, and what to change. */
public record Problem(Kind kind, String seen, String cause, String fix) {
  /** The ways in which a point can be invalid. */
  public enum Kind {
    GENERATOR_LATE,
    BACKEND_LATE,
    CPU_CONTENDED,
    OS_LIMIT,
    COUNTS_DIFFER,
    NOT_WARM,
    LEAD_IN;

    public String key() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }
}

package dev.asyncbench.validity;

import java.util.Locale;

/** Something other than the service that shaped a point: what was seen, why, and what to change. */
public record Problem(Kind kind, String seen, String cause, String fix) {
  /** The ways in which a point can be invalid. */
  public enum Kind {
    GENERATOR_LATE("a late generator or backend"),
    BACKEND_LATE("a late generator or backend"),
    CPU_CONTENDED("contended CPUs"),
    OS_LIMIT("limits of the operating system"),
    COUNTS_DIFFER("counts that differ between hops"),
    NOT_WARM("a cold service"),
    LEAD_IN("a lead-in that was too short");

    private final String label;

    Kind(String label) {
      this.label = label;
    }

    /** What its check looks for, as a report lists it. */
    public String label() {
      return label;
    }

    /**
     * Whether it shows that the harness or the machine fell short. The service can cause others.
     */
    public boolean ofHarnessOrMachine() {
      return this != OS_LIMIT && this != COUNTS_DIFFER;
    }

    public String key() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }
}

package dev.asyncbench.workload;

import java.time.Duration;

/**
 * A spell of trouble at a backend, in each measured window.
 *
 * @param from when it starts, counted from the start of the window
 * @param extra the time that a slowdown adds to each call; zero for the other kinds
 * @param share the share of calls that fail during errors; zero for the other kinds
 */
public record Fault(Kind kind, Duration from, Duration lasting, Duration extra, double share) {
  /** Of any kind but errors. */
  public Fault(Kind kind, Duration from, Duration lasting, Duration extra) {
    this(kind, from, lasting, extra, 0);
  }

  /** What happens to a call that arrives during the fault. */
  public enum Kind {
    /** It takes longer. */
    SLOWDOWN,
    /** It is held until the fault ends, and served then. */
    HANG,
    /** Its connection is reset at once. */
    REFUSAL,
    /** It may fail, after its latency. */
    ERRORS
  }
}

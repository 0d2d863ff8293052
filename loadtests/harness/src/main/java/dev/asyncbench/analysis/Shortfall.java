package dev.asyncbench.analysis;

import java.util.Locale;

/**
 * One way in which a single window did not hold its load.
 *
 * @param point the window's figures
 * @param route where it was seen, or {@code all}
 */
public record Shortfall(Kind kind, Point point, String route) {
  /** From the weightiest. */
  public enum Kind {
    /** A validity problem spoiled the window. */
    INVALID,
    CRASH,
    /** The service fell ever further behind, or never caught up. */
    OVERLOAD,
    /** More requests failed than the budget allows. */
    FAILURES,
    /** There were too few replies for a p99. */
    TOO_FEW_SAMPLES,
    /** Its p99 was over the goal. */
    LATENCY,
    /** The window was too short to tell whether the service kept up. */
    UNDECIDED
  }

  /** Its word in outputs, which for an invalid window is that of the first problem. */
  public String key() {
    return kind == Kind.INVALID
        ? point.problems().getFirst().kind().key()
        : kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

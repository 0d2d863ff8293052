package dev.asyncbench.claims;

import dev.asyncbench.analysis.Estimate;

/**
 * One arm's figure in a claim's chart.
 *
 * @param valid false if it may be shown, marked, and used for nothing
 * @param notes whatever was out of the ordinary, such as overload; may be empty
 * @param failing it is a latency beside heavy failures, and is not to be drawn
 */
public record Reading(Arm arm, Estimate estimate, boolean valid, String notes, boolean failing) {
  public Reading(Arm arm, Estimate estimate, boolean valid, String notes) {
    this(arm, estimate, valid, notes, false);
  }
}

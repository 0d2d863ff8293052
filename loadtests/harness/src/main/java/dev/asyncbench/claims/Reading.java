package dev.asyncbench.claims;

import dev.asyncbench.analysis.Estimate;

/**
 * One arm's figure in a claim's chart.
 *
 * @param valid false if it may be shown, marked, and used for nothing
 * @param notes whatever was out of the ordinary, such as overload; may be empty
 */
public record Reading(Arm arm, Estimate estimate, boolean valid, String notes) {}

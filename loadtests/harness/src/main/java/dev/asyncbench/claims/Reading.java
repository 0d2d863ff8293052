package dev.asyncbench.claims;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Decision.Reason;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Figures;
import dev.asyncbench.analysis.Interval;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * One arm's figure in a claim's chart.
 *
 * @param valid false if it may be shown, marked, and used for nothing
 * @param notes whatever was out of the ordinary, such as overload; may be empty
 */
public record Reading(Arm arm, Estimate estimate, boolean valid, String notes) {}

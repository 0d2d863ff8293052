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
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Where a figure is taken.
 *
 * @param name a service, or a benchmark method
 * @param level null for a benchmark with no parameter
 */
public record Arm(String name, @Nullable Double level, String route) {}

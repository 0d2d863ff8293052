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
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * One figure, ratio or difference, and the bounds that its interval must keep within.
 *
 * @param says the same in words
 * @param other what it is divided by or reduced by; null for a figure alone
 * @param maxFailures the share of requests that may fail before a latency stops being evidence
 */
public record Check(
    String says,
    Metric metric,
    Arm arm,
    Relation relation,
    @Nullable Arm other,
    @Nullable Double above,
    @Nullable Double below,
    double maxFailures) {

  /** How the two arms are combined, repeat by repeat. */
  public enum Relation {
    ALONE,
    OVER,
    MINUS
  }

  boolean judged() {
 return above != null || below != null;
}

  List<Arm> arms() {
    return other == null ? List.of(arm) : List.of(arm, other);
  }
}

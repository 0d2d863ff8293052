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
import java.util.Locale;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What the measurement says of a claim. */
public enum Verdict {
  HOLDS,
  REFUTED,
  INCONCLUSIVE;

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}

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
import dev.asyncbench.experiment.Figure;
import java.util.Locale;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Something that a claim can measure. */
public sealed interface Metric {
  /** Its name in a claim file. */
  String key();

  /** A figure of a service under load. */
  record OfService(Figure figure) implements Metric {
    @Override
    public String key() {
      return figure.key();
    }
  }

  /** A figure of one operation of a benchmark: nanoseconds, or bytes. */
  enum OfOperation implements Metric {
    TIME,
    ALLOCATION;

    @Override
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}

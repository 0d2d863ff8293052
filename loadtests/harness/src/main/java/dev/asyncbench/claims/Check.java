package dev.asyncbench.claims;

import dev.asyncbench.analysis.Judge;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

  Check unworded() {
    return new Check("", metric, arm, relation, other, above, below, maxFailures);
  }

  boolean judged() {
    return above != null || below != null;
  }

  Judge.Bounds bounds() {
    return new Judge.Bounds(above, below, maxFailures);
  }

  List<Arm> arms() {
    return other == null ? List.of(arm) : List.of(arm, other);
  }
}

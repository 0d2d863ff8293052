package dev.asyncbench.claims;

import dev.asyncbench.analysis.Decision.Reason;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Judge;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.validity.Problem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one check came out.
 *
 * @param estimate null where there is no figure that may be used
 * @param problems what made its points invalid
 */
public record Finding(
    Check check,
    Outcome outcome,
    Reason reason,
    @Nullable Estimate estimate,
    List<Problem> problems) {

  static Finding of(Check check, Judge.Result result) {
    Estimate usable = result.reason() == Reason.TOO_MANY_FAILURES ? null : result.estimate();
    return new Finding(check, result.outcome(), result.reason(), usable, result.problems());
  }
}

package dev.asyncbench.claims;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Decision.Reason;
import dev.asyncbench.analysis.Estimate;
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

  static Finding of(Check check, @Nullable Estimate estimate) {
    if (estimate == null) {
      return unusable(check, Reason.NOT_MEASURED, List.of());
    }
    if (estimate.interval() == null) {
      return new Finding(check, Outcome.NOT_SHOWN, Reason.TOO_FEW_TRIALS, estimate, List.of());
    }
    Outcome outcome = estimate.decide(check.above(), check.below());
    boolean cutShort = outcome == Outcome.NOT_SHOWN && estimate.bound() != Bound.NONE;
    return new Finding(
        check, outcome, cutShort ? Reason.ONLY_A_BOUND : Reason.INTERVAL, estimate, List.of());
  }

  /** A count of requests is judged as it stands, as it is under {@code expect}. */
  static Finding ofCount(Check check, @Nullable Estimate count) {
    if (count == null || count.interval() == null) {
      return of(check, count);
    }
    Estimate exact = count.asCounted();
    return new Finding(
        check, exact.decide(check.above(), check.below()), Reason.COUNT, exact, List.of());
  }

  static Finding unusable(Check check, Reason reason, List<Problem> problems) {
    return new Finding(check, Outcome.NOT_SHOWN, reason, null, problems);
  }
}

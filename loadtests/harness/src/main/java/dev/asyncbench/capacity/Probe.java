package dev.asyncbench.capacity;

import dev.asyncbench.analysis.GoalVerdict.Reason;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Point;
import org.jspecify.annotations.Nullable;

/**
 * One rate tried once, and judged against the goal.
 *
 * @param point its figures, as those of a run with this one level and one trial
 * @param limit null if the rate was held
 * @param ceiling the rate from which the service's queue has no steady state; infinite if unknown
 * @param onlyAtCeiling whether its window met the goal, and only the ceiling rules its rate out
 */
record Probe(Point point, @Nullable Limit limit, double ceiling, boolean onlyAtCeiling) {
  double rate() {
    return point.load();
  }

  boolean held() {
    return limit == null;
  }

  boolean valid() {
    return point.valid();
  }

  /** Whether all that it lacks is a window long enough to tell that the service kept up. */
  boolean undecided() {
    return limit != null && limit.is(Reason.UNDECIDED);
  }

  /** Whether it is evidence that the rate is too high, and not just a lack of evidence. */
  boolean missedGoal() {
    return limit != null
        && (limit.source() == Limit.Source.SERVICE || limit.source() == Limit.Source.BACKEND);
  }

  /** Whether it missed the goal and stalled, which a slightly lower rate would not cure. */
  boolean stalled() {
    return missedGoal() && !point.health().stalls().isEmpty();
  }

  /** Whether all that it lacks is more requests, which a lower rate would not bring. */
  boolean tooShortForItsBudget() {
    return limit != null && limit.is(Reason.FAILURES_UNCLEAR) && point.failureShare() == 0;
  }

  Observation observation() {
    return point.measurement().observations().getFirst();
  }
}

package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Figure;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An expectation at one level.
 *
 * @param estimate the figure or ratio that was judged, where there is one
 */
public record Decision(
    Expectation expectation,
    double load,
    Outcome outcome,
    Reason reason,
    @Nullable Estimate estimate) {

  /** What settled the outcome. */
  public enum Reason {
    /** Where the interval lies. */
    INTERVAL,
    /** A count of requests is a fact of the run, and is judged as it stands. */
    COUNT,
    /** The figure is only a bound, on the side that cannot settle the matter. */
    ONLY_A_BOUND,
    TOO_MANY_FAILURES,
    TOO_FEW_TRIALS,
    INVALID_POINT,
    NOT_MEASURED;

    public String key() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** The outcome of several together; not shown if there are none. */
  public static Outcome overall(List<Decision> decisions) {
    return decisions.stream().map(Decision::outcome).reduce(Outcome::and).orElse(Outcome.NOT_SHOWN);
  }

  /**
   * Judges a point's figure or, given a divisor, their ratio. The points may be any two: the
   * expectation supplies the metric, the bounds and the failures allowed.
   */
  public static Decision of(Expectation expectation, Point point, @Nullable Point divisor) {
    double load = point.load();
    if (!(point instanceof Point.Valid valid) || divisor instanceof Point.Invalid) {
      return notShown(expectation, load, Reason.INVALID_POINT, null);
    }
    Figure metric = expectation.metric();
    Estimate estimate =
        (divisor instanceof Point.Valid other ? valid.over(other, metric) : valid.estimate(metric))
            .orElse(null);
    if (point.trials() >= Estimate.FEWEST_TRIALS && tooManyFailed(expectation, point, divisor)) {
      return new Decision(expectation, load, Outcome.FAILS, Reason.TOO_MANY_FAILURES, estimate);
    }
    if (estimate == null) {
      return notShown(expectation, load, Reason.NOT_MEASURED, null);
    }
    if (estimate.interval() == null) {
      return notShown(expectation, load, Reason.TOO_FEW_TRIALS, estimate);
    }
    boolean counted = divisor == null && Figures.isTally(metric);
    if (counted) {
      estimate = estimate.asCounted();
    }
    Outcome outcome = estimate.decide(expectation.above(), expectation.below());
    if (outcome == Outcome.NOT_SHOWN && estimate.bound() != Bound.NONE) {
      return notShown(expectation, load, Reason.ONLY_A_BOUND, estimate);
    }
    return new Decision(
        expectation, load, outcome, counted ? Reason.COUNT : Reason.INTERVAL, estimate);
  }

  static Decision notShown(
      Expectation expectation, double load, Reason reason, @Nullable Estimate estimate) {
    return new Decision(expectation, load, Outcome.NOT_SHOWN, reason, estimate);
  }

  /** A divisor's failures count where they would help it: when it is to be shown the faster. */
  private static boolean tooManyFailed(
      Expectation expectation, Point point, @Nullable Point divisor) {
    double allowed = expectation.maxFailures();
    return Figures.isLatency(expectation.metric())
        && (point.failureShare() > allowed
            || (divisor != null
                && expectation.above() != null
                && divisor.failureShare() > allowed));
  }
}

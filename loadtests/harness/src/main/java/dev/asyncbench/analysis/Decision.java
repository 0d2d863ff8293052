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
    /** So many requests failed that the latency of the rest is no evidence. */
    TOO_MANY_FAILURES,
    /**
     * The figure is within its bound, but the service died or stalled in windows that it leaves
     * out.
     */
    TROUBLE_ELSEWHERE,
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
    Figure metric = expectation.metric();
    var bounds =
        new Judge.Bounds(expectation.above(), expectation.below(), expectation.maxFailures());
    return from(expectation, point.load(), Judge.requirement(metric, point, divisor, bounds));
  }

  static Decision from(Expectation expectation, double load, Judge.Result result) {
    return new Decision(expectation, load, result.outcome(), result.reason(), result.estimate());
  }
}

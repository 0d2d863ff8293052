package dev.asyncbench.claims;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Interval;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.validity.Problem;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;

/** Says what would settle a check that was not shown either way. It is never a looser bound. */
final class Remedy {
  private static final int MOST_REPEATS = 30;

  private Remedy() {}

  static String forOpen(Finding finding) {
    return switch (finding.reason()) {
      case INVALID_POINT -> {
        Problem problem = finding.problems().getFirst();
        yield "A point was invalid (%s). To fix it: %s."
            .formatted(problem.kind().key(), problem.fix());
      }
      case TOO_FEW_TRIALS ->
          "An interval needs at least %d trials. Check it again with that many repeats or more."
              .formatted(Estimate.FEWEST_TRIALS);
      case NOT_MEASURED ->
          "The figure was not measured. Let the run finish; if it did, lengthen the duration or"
              + " the warm-up, or choose a figure that this experiment yields.";
      case ONLY_A_BOUND ->
          "Overload, a timeout or a window too short to rule out overload left the figure only a"
              + " bound. Compare throughput there, use a lower level, or lengthen the duration.";
      case TOO_MANY_FAILURES ->
          "Too many requests failed for their latency to be evidence. Remove the cause, or set"
              + " max_failures if failures are part of the experiment.";
      case TROUBLE_ELSEWHERE ->
          "The service crashed, ran out of memory or stalled, at this level or a lower one, so its"
              + " good figures are no evidence. Remove the cause.";
      case INTERVAL, COUNT ->
          finding.check().metric() instanceof Metric.OfProbe
              ? "Some runs met the bound and others missed it, so more repeats cannot settle it."
              : isDifferenceOfCounts(finding.check())
                  ? "A count is summed over repeats, so more repeats widen its interval. Compare"
                      + " failure_share or throughput in its place."
                  : narrower(finding.check(), requireNonNull(finding.estimate()));
    };
  }

  private static boolean isDifferenceOfCounts(Check check) {
    return check.relation() == Check.Relation.MINUS
        && check.metric() instanceof Metric.OfService(Figure figure)
        && figure.isTally();
  }

  /** Supposes that further trials keep the same mean and spread. */
  private static String narrower(Check check, Estimate estimate) {
    Interval interval = requireNonNull(estimate.interval());
    double shrinkTo = 1;
    for (double bound : Stream.of(check.above(), check.below()).filter(Objects::nonNull).toList()) {
      double end = bound < estimate.value() ? interval.low() : interval.high();
      if (interval.contains(bound) && end != estimate.value()) {
        shrinkTo = Math.min(shrinkTo, (bound - estimate.value()) / (end - estimate.value()));
      }
    }
    for (int repeats = estimate.trials() + 1; repeats <= MOST_REPEATS; repeats++) {
      if (width(repeats) < shrinkTo * width(estimate.trials())) {
        return "The interval reaches across a bound. At this spread, about %d repeats would settle it."
            .formatted(repeats);
      }
    }
    return "The figure lies too near a bound for %d repeats to settle it. It needs a longer duration or a quieter machine."
        .formatted(MOST_REPEATS);
  }

  private static double width(int trials) {
    return new TDistribution(null, trials - 1).inverseCumulativeProbability(0.975)
        / Math.sqrt(trials);
  }
}

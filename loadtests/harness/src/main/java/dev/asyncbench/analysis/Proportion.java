package dev.asyncbench.analysis;

import java.util.List;
import org.apache.commons.math3.distribution.BetaDistribution;

/** Events counted among requests, with all trials pooled. */
record Proportion(long events, long outOf) {
  private static final double ACCURACY = 1e-13;

  static Proportion of(List<TrialValue> shares) {
    return new Proportion(
        shares.stream()
            .mapToLong(share -> Math.round(share.value() * (double) share.outOf()))
            .sum(),
        shares.stream().mapToLong(TrialValue::outOf).sum());
  }

  double share() {
    return (double) events / outOf;
  }

  /** Clopper and Pearson's exact interval, which stays honest when no event was seen. */
  Interval interval() {
    long others = outOf - events;
    return new Interval(
        events == 0 ? 0 : beta(events, others + 1, Estimate.TAIL),
        others == 0 ? 1 : beta(events + 1, others, 1 - Estimate.TAIL));
  }

  private static double beta(long alpha, long beta, double probability) {
    return new BetaDistribution(null, (double) alpha, (double) beta, ACCURACY)
        .inverseCumulativeProbability(probability);
  }
}

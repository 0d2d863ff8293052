package dev.asyncbench.analysis;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Two series cut down to the repeats that both have. Trials of one repeat share a seed. */
record Pairs(Series first, Series second) {
  private static final double NORMAL_QUANTILE = 1.959964;

  static Optional<Pairs> of(Series first, Series second) {
    Series shared = sharedWith(first, second);
    return shared.trials().isEmpty()
        ? Optional.empty()
        : Optional.of(new Pairs(shared, sharedWith(second, first)));
  }

  Optional<Estimate> ratio() {
    if (!first.allPositive() || !second.allPositive()) {
      return ratioOfEstimates();
    }
    double leastError =
        first.isShare()
            ? NORMAL_QUANTILE * Math.hypot(countingError(first), countingError(second))
            : relativeResolution(first) + relativeResolution(second);
    return Optional.of(
        Estimate.mean(each((a, b) -> Math.log(a / b)), leastError, tail())
            .map(Math::exp)
            .withBound(bound()));
  }

  Estimate difference() {
    Estimate difference =
        Estimate.mean(each((a, b) -> a - b), first.resolution() + second.resolution(), tail())
            .withBound(bound());
    if (first.isShare()) {
      return difference.widenedTo(countedDifference());
    }
    return first.figure().isTally()
        ? difference.map(each -> each * difference.trials())
        : difference;
  }

  /** A zero has no logarithm, so the ends of the two intervals are divided, which errs wide. */
  private Optional<Estimate> ratioOfEstimates() {
    Estimate top = first.perTrial();
    Estimate bottom = second.perTrial();
    Interval above = top.interval();
    Interval below = bottom.interval();
    int trials = top.trials();
    if (above == null || below == null) {
      return bottom.value() > 0
          ? Optional.of(new Estimate(top.value() / bottom.value(), null, trials, bound()))
          : Optional.empty();
    }
    if (below.low() > 0) {
      var quotient = new Interval(above.low() / below.high(), above.high() / below.low());
      return Optional.of(new Estimate(top.value() / bottom.value(), quotient, trials, bound()));
    }
    // The divisor may be zero, so the ratio has no upper end.
    return top.value() > 0 && below.high() > 0
        ? Optional.of(
            top.map(value -> value / below.high())
                .withBound(Bound.between(true, second.cutShort())))
        : Optional.empty();
  }

  /** Joins the two exact intervals in Newcombe's way. */
  private Interval countedDifference() {
    Proportion a = Proportion.of(first.trials());
    Proportion b = Proportion.of(second.trials());
    Interval aroundA = a.interval();
    Interval aroundB = b.interval();
    double gap = a.share() - b.share();
    return new Interval(
        gap - Math.hypot(a.share() - aroundA.low(), aroundB.high() - b.share()),
        gap + Math.hypot(aroundA.high() - a.share(), b.share() - aroundB.low()));
  }

  private List<Double> each(DoubleBinaryOperator combine) {
    List<Double> a = first.values();
    List<Double> b = second.values();
    return IntStream.range(0, a.size())
        .mapToObj(i -> combine.applyAsDouble(a.get(i), b.get(i)))
        .toList();
  }

  private double tail() {
    return Math.min(first.tail(), second.tail());
  }

  private Bound bound() {
    return Bound.between(first.cutShort(), second.cutShort());
  }

  /** The standard error of a share's logarithm that comes from counting alone. */
  private static double countingError(Series shares) {
    Proportion pooled = Proportion.of(shares.trials());
    return Math.sqrt(Math.max(1 - pooled.share(), 1.0 / pooled.outOf()) / pooled.events());
  }

  private static double relativeResolution(Series series) {
    return Math.log1p(series.resolution() / series.perTrial().value());
  }

  private static Series sharedWith(Series series, Series other) {
    Set<Integer> repeats =
        other.trials().stream().map(TrialValue::repeat).collect(Collectors.toSet());
    return new Series(
        series.figure(),
        series.trials().stream().filter(trial -> repeats.contains(trial.repeat())).toList(),
        series.stoppedOnWidth());
  }
}

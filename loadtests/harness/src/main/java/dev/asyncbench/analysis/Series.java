package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Figure;
import java.util.List;
import java.util.Optional;

/**
 * One figure at one point, trial by trial in the order of repeats. It is never empty.
 *
 * @param stoppedOnWidth whether the number of trials depended on their spread
 */
public record Series(Figure figure, List<TrialValue> trials, boolean stoppedOnWidth) {
  /** The mean number of events that could, one time in forty, have shown none. */
  private static final double UNSEEN_EVENTS = -Math.log(Estimate.TAIL);

  /** Of a number of trials that was fixed beforehand. */
  public Series(Figure figure, List<TrialValue> trials) {
    this(figure, trials, false);
  }

  public List<Double> values() {
    return trials.stream().map(TrialValue::value).toList();
  }

  /** The figure across trials. Counts of requests are summed, and shares are pooled. */
  public Estimate estimate() {
    Estimate typical = perTrial();
    if (!figure.isTally()) {
      return typical;
    }
    double sum = trials.stream().mapToDouble(TrialValue::value).sum();
    return typical.map(each -> each * trials.size()).withValue(sum);
  }

  /** The high end of a share's interval. With too few trials for one, counting alone gives it. */
  double mostShare() {
    Interval interval = estimate().interval();
    return (interval == null ? Proportion.of(trials).interval() : interval).high();
  }

  /**
   * This over the other, trial by trial within each repeat. Empty if they share no repeat, or if
   * zeros leave no ratio to give.
   */
  public Optional<Estimate> over(Series other) {
    return Pairs.of(this, other).flatMap(Pairs::ratio);
  }

  /** This less the other, trial by trial within each repeat. Empty if they share no repeat. */
  public Optional<Estimate> minus(Series other) {
    return Pairs.of(this, other).map(Pairs::difference);
  }

  /** The values as facts of the measured window, whatever a longer one would have shown. */
  Series inWindow() {
    return new Series(
        figure,
        trials.stream()
            .map(
                each ->
                    new TrialValue(
                        each.repeat(), each.value(), each.resolution(), each.outOf(), false))
            .toList(),
        stoppedOnWidth);
  }

  Estimate perTrial() {
    return unbounded().withBound(cutShort() ? Bound.LOWER : Bound.NONE);
  }

  private Estimate unbounded() {
    if (isShare()) {
      // Failures come in bursts, so trials may differ by more than counting explains: take both.
      Proportion pooled = Proportion.of(trials);
      return Estimate.mean(values(), 0, tail())
          .widenedTo(pooled.interval())
          .map(share -> Math.clamp(share, 0, 1))
          .withValue(pooled.share());
    }
    if (allPositive() && !figure.isTally()) {
      return Estimate.of(values(), resolution(), tail());
    }
    boolean nothingSeen = trials.stream().allMatch(trial -> trial.value() == 0);
    double steps = nothingSeen ? Math.max(1, UNSEEN_EVENTS / trials.size()) : 1;
    return Estimate.mean(values(), resolution() * steps, tail()).map(value -> Math.max(0, value));
  }

  double tail() {
    return stoppedOnWidth ? Estimate.TAIL_IF_STOPPED_ON_WIDTH : Estimate.TAIL;
  }

  boolean isShare() {
    return figure.unit() == Figure.Unit.SHARE;
  }

  boolean allPositive() {
    return trials.stream().allMatch(trial -> trial.value() > 0);
  }

  boolean cutShort() {
    return trials.stream().anyMatch(TrialValue::lowerBound);
  }

  double resolution() {
    return trials.stream().mapToDouble(TrialValue::resolution).average().orElseThrow();
  }
}

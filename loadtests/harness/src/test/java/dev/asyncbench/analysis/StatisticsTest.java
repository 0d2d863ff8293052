package dev.asyncbench.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.asyncbench.experiment.Figure;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StatisticsTest {
  private static final int EXPERIMENTS = 2000;

  private final SplittableRandom random = new SplittableRandom(20);

  private static Series series(Figure figure, double resolution, double... values) {
    return new Series(
        figure,
        IntStream.range(0, values.length)
            .mapToObj(i -> new TrialValue(i + 1, values[i], resolution, 0, false))
            .toList());
  }

  private static Series shares(long outOf, long... events) {
    return new Series(
        Figure.FAILURE_SHARE,
        IntStream.range(0, events.length)
            .mapToObj(i -> new TrialValue(i + 1, (double) events[i] / outOf, 0, outOf, false))
            .toList());
  }

  private static double coverage(double truth, Supplier<Estimate> experiment) {
    return (double)
            Stream.generate(experiment)
                .limit(EXPERIMENTS)
                .filter(each -> each.interval().contains(truth))
                .count()
        / EXPERIMENTS;
  }

  private double[] logNormal(int trials, double median, double sigma) {
    return DoubleStream.generate(() -> median * Math.exp(sigma * random.nextGaussian()))
        .limit(trials)
        .toArray();
  }

  @Test
  void agreesWithTheTextbookInterval() {
    // The logarithms to base 2 are 0, 1 and 2, and t for two degrees of freedom is 4.3027.
    Estimate estimate = Estimate.of(List.of(1.0, 2.0, 4.0));
    assertThat(estimate.value()).isCloseTo(2, within(1e-12));
    assertThat(estimate.interval().high())
        .isCloseTo(Math.pow(2, 1 + 4.3027 / Math.sqrt(3)), withinPercentage(0.01));
    assertThat(estimate.interval().low())
        .isCloseTo(Math.pow(2, 1 - 4.3027 / Math.sqrt(3)), withinPercentage(0.01));
  }

  @Test
  void intervalsCoverTheTruthNineteenTimesInTwenty() {
    for (int trials : new int[] {3, 5, 10}) {
      assertThat(
              coverage(100, () -> series(Figure.P99, 0.1, logNormal(trials, 100, 0.2)).estimate()))
          .isBetween(0.935, 0.965);
    }
  }

  @Test
  void pairedRatiosCoverTheTruthAndCancelWhatARepeatShares() {
    Supplier<Estimate> ratio =
        () -> {
          double[] shared = logNormal(3, 100, 1);
          double[] own = logNormal(3, 1.5, 0.05);
          double[] top = IntStream.range(0, 3).mapToDouble(i -> shared[i] * own[i]).toArray();
          return series(Figure.P99, 0, top).over(series(Figure.P99, 0, shared)).orElseThrow();
        };
    assertThat(coverage(1.5, ratio)).isBetween(0.935, 0.965);
    assertThat(ratio.get().atLeast()).isGreaterThan(1.1);
  }

  @Test
  void intervalsOfRareSharesErrWide() {
    Supplier<Long> events = () -> random.doubles(1000).filter(draw -> draw < 0.0007).count();
    assertThat(
            coverage(
                0.0007, () -> shares(1000, events.get(), events.get(), events.get()).estimate()))
        .isGreaterThan(0.95);
  }

  @Test
  void zerosStillHaveAnUpperBoundFromTheNumberOfRequests() {
    Estimate none = shares(1000, 0, 0, 0).estimate();
    assertThat(none.value()).isZero();
    assertThat(none.interval().high())
        .isCloseTo(1 - Math.pow(0.025, 1 / 3000.0), withinPercentage(0.01));
    assertThat(none.decide(null, 0.001)).isEqualTo(Outcome.NOT_SHOWN);
    assertThat(shares(10_000, 0, 0, 0).estimate().decide(null, 0.001)).isEqualTo(Outcome.HOLDS);
    assertThat(series(Figure.FAILED, 1, 0, 0, 0).estimate().atMost()).isCloseTo(3.69, within(0.01));
    assertThat(shares(1000, 0, 0, 0).minus(shares(1000, 0, 0, 0)).orElseThrow().atMost())
        .isEqualTo(none.atMost());
  }

  @Test
  void aBurstInOneTrialWidensAShare() {
    assertThat(shares(1000, 0, 0, 300).estimate().atMost())
        .isGreaterThan(4 * shares(1000, 100, 100, 100).estimate().atMost());
  }

  @Test
  void noIntervalIsNarrowerThanTheInstrument() {
    Series same = series(Figure.P50, 0.5, 500, 500, 500);
    assertThat(same.estimate().atMost()).isCloseTo(500.5, within(1e-6));
    assertThat(same.over(same).orElseThrow().atMost()).isCloseTo(1.002, within(1e-5));
    assertThat(same.minus(same).orElseThrow().interval()).isEqualTo(new Interval(-1, 1));
  }

  @Test
  void twoTrialsGiveNoIntervalAndNoVerdict() {
    Estimate estimate = Estimate.of(List.of(1.0, 1.0));
    assertThat(estimate.interval()).isNull();
    assertThat(estimate.decide(null, 1000.0)).isEqualTo(Outcome.NOT_SHOWN);
    assertThat(estimate.decide(1000.0, null)).isEqualTo(Outcome.NOT_SHOWN);
  }

  @Test
  void aRatioOverZeroIsALowerBoundAndZeroOverZeroIsNothing() {
    Series stalled = series(Figure.THROUGHPUT, 0.25, 0, 0, 0);
    Series flowing = series(Figure.THROUGHPUT, 0.25, 100, 101, 99);
    assertThat(flowing.over(stalled).orElseThrow().bound()).isEqualTo(Bound.LOWER);
    assertThat(flowing.over(stalled).orElseThrow().decide(10.0, null)).isEqualTo(Outcome.HOLDS);
    assertThat(stalled.over(flowing).orElseThrow().decide(null, 0.1)).isEqualTo(Outcome.HOLDS);
    assertThat(stalled.over(stalled)).isEmpty();
  }

  @Test
  void pairsByRepeatAndNotByPosition() {
    Series all = series(Figure.P50, 0, 1, 10, 100, 1000);
    Series later = new Series(Figure.P50, all.trials().subList(1, 4));
    assertThat(later.over(all).orElseThrow().interval()).isEqualTo(new Interval(1, 1));
  }

  @Test
  void anIntervalThatEndsAtZeroLeavesNoRoundingError() {
    assertThat(Interval.around(0.1 + 0.2, 0.3).low()).isZero();
  }
}

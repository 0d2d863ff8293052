package dev.asyncbench.analysis;

import static dev.asyncbench.simulator.SimulatedService.async;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Precision;
import dev.asyncbench.report.Trouble;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NarrowingTest {
  private static final Precision TEN_PERCENT = new Precision(0.1, Figure.P50);
  private static final double TRUE_RATIO = 1.3;

  /** Enough to measure a coverage to 0.15%. */
  private static final int RUNS = 20_000;

  /** Stopping does most harm where a trial's spread is about the width that is asked for. */
  @ParameterizedTest
  @CsvSource({"0.02, 12", "0.05, 12", "0.1, 5", "0.1, 12", "0.1, 40", "0.4, 6"})
  void stoppingOnWidthKeepsItsCoverage(double spread, int most) {
    assertThat(coverage(spread, most, true)).isGreaterThanOrEqualTo(0.95);
  }

  @Test
  void theUsualIntervalsWouldLoseIt() {
    assertThat(coverage(0.1, 12, false)).isLessThan(0.93);
  }

  private static double coverage(double spread, int most, boolean stoppedOnWidth) {
    var random = new SplittableRandom(13);
    int covered = 0;
    for (int run = 0; run < RUNS; run++) {
      List<TrialValue> service = new ArrayList<>();
      List<TrialValue> baseline = new ArrayList<>();
      Estimate ratio;
      do {
        int repeat = service.size() + 1;
        service.add(trial(repeat, TRUE_RATIO * Math.exp(spread * random.nextGaussian())));
        baseline.add(trial(repeat, Math.exp(spread * random.nextGaussian())));
        ratio =
            new Series(Figure.P50, service, stoppedOnWidth)
                .over(new Series(Figure.P50, baseline, stoppedOnWidth))
                .orElseThrow();
      } while (service.size() < most
          && !Narrowing.of(TEN_PERCENT, service.size(), List.of(ratio)).over());
      covered += ratio.interval().contains(TRUE_RATIO) ? 1 : 0;
    }
    return (double) covered / RUNS;
  }

  private static TrialValue trial(int repeat, double value) {
    return new TrialValue(repeat, value, 0, 0, false);
  }

  @Test
  void aRunThatAsksForPrecisionGetsTheWiderIntervals() {
    double fixed = widthOf(run(async("b").noisy(0.05), 3).analyse());
    double asked = widthOf(run(async("b").noisy(0.05), 3).until(TEN_PERCENT, 12).analyse());

    // Student's t for two degrees of freedom is 4.303 at 95%, and 6.965 at 98%.
    assertThat(Math.log1p(asked) / Math.log1p(fixed)).isBetween(1.61, 1.63);
  }

  @Test
  void itIsCompleteOnceItsRatiosAreNarrowWhateverTheySay() {
    for (double slower : new double[] {1, 1.05, 2}) {
      Results results = run(async("b").slower(slower), 3).until(TEN_PERCENT, 12).analyse();

      assertThat(results.complete()).isTrue();
      assertThat(Trouble.summary(results)).contains("After 3 repeats", "meets the 10%");
    }
    assertThat(run(async("b"), 2).until(TEN_PERCENT, 12).analyse().complete()).isFalse();
  }

  @Test
  void aNoisyRunIsCompleteOnlyAtItsMostRepeatsAndSaysThatItMissed() {
    assertThat(run(async("b").noisy(0.3), 4).until(TEN_PERCENT, 5).analyse().complete()).isFalse();

    Results results = run(async("b").noisy(0.3), 5).until(TEN_PERCENT, 5).analyse();

    assertThat(results.complete()).isTrue();
    assertThat(Trouble.summary(results)).contains("After 5 repeats", "misses the 10%");
  }

  @Test
  void repeatsAreNotSpentOnAPointThatIsInvalid() {
    Results results = run(async("b").invalidAttempts(2), 3).until(TEN_PERCENT, 12).analyse();

    assertThat(results.complete()).isTrue();
    assertThat(Trouble.summary(results)).contains("no ratio to the baseline");
  }

  private static SimulatedRun run(SimulatedService second, int repeats) {
    return SimulatedRun.of(async("a"), second).levels(50).repeats(repeats);
  }

  private static double widthOf(Results results) {
    return Narrowing.width(
        results.toBaseline(results.point("b", 50).orElseThrow(), Figure.P50).orElseThrow().ratio());
  }
}

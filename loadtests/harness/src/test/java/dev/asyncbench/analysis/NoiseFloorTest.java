package dev.asyncbench.analysis;

import static dev.asyncbench.simulator.SimulatedService.async;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.experiment.Figure;
import dev.asyncbench.report.Caveats;
import dev.asyncbench.report.ResultsJson;
import dev.asyncbench.simulator.SimulatedRun;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoiseFloorTest {
  @ParameterizedTest
  @CsvSource({
    // A spoiled floor plays no part.
    "20, 300, 8, HIGHER",
    "20, 300, 1.3, HIGHER",
    "20, 300, 0.7, LOWER",
    // A sound one, here above the latency itself, covers no more than a factor of two.
    "1, 1.9, 1.5, WITHIN_MARGIN",
    "1, 1.9, 3, HIGHER",
    "1, 1.9, 0.2, LOWER"
  })
  void noFloorHidesALargeDifference(
      double latencyMillis, double floorMillis, double factor, Difference expected) {
    Results results =
        SimulatedRun.of(async("a"), async("b").slower(factor))
            .levels(200)
            .latency(Duration.ofNanos((long) (latencyMillis * 1e6)))
            .noiseFloor(floorMillis)
            .analyse();

    assertThat(results.toBaseline(results.point("b", 200).orElseThrow(), Figure.P50))
        .map(Comparison::difference)
        .contains(expected);
  }

  @ParameterizedTest
  @CsvSource({"300, 1", "1, 300"})
  void aSpoiledFloorInEitherRunHidesNoRegression(double floorBefore, double floorAfter) {
    Changes changes = Changes.between(run(1, floorBefore), run(8, floorAfter));

    assertThat(changes.regressions(0.1)).isPositive();
  }

  @Test
  void reportsSayThatASpoiledFloorIsNotUsed() {
    assertThat(Caveats.noiseFloor(run(1, 300).run()))
        .contains("spoiled, and is not used", "late at p99");
    assertThat(ResultsJson.render(run(1, 300))).contains("\"used\" : false");
    assertThat(ResultsJson.render(run(1, 1))).contains("\"used\" : true");
  }

  private static Results run(double slowness, double floorMillis) {
    return SimulatedRun.of(async("a").slower(slowness))
        .levels(200)
        .latency(Duration.ofMillis(20))
        .noiseFloor(floorMillis)
        .analyse();
  }
}

package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** When a warm-up may end. */
class SettlingTest {
  private static final LoadResult.RouteResult USUAL = roundOf(SimulatedService.async("a"));
  private static final LoadResult.RouteResult SLOWER =
      roundOf(SimulatedService.async("a").slower(2));

  private final Settling settling = new Settling(readings(0, 0, 0));

  @Test
  void aQuietCompilerIsNotEnoughUntilThereHasBeenWorkOrTimeToCompile() {
    assertThat(after(USUAL, 1, 0, 1_000)).isFalse();
    assertThat(after(USUAL, 2, 0, 24_000)).isFalse();
    assertThat(after(USUAL, 3, 0, 25_000)).isTrue();
  }

  @Test
  void aSlowServiceSettlesByTimeAlone() {
    assertThat(after(USUAL, 4, 0, 10)).isFalse();
    assertThat(after(USUAL, 5, 0, 20)).isTrue();
  }

  @Test
  void aBusyCompilerKeepsItGoing() {
    after(USUAL, 5, 0, 30_000);

    assertThat(after(USUAL, 6, 0.2, 40_000)).isFalse();
    assertThat(after(USUAL, 7, 0.21, 50_000)).isTrue();
  }

  @Test
  void soDoesALatencyThatStillMoves() {
    after(SLOWER, 5, 0, 30_000);

    assertThat(after(USUAL, 6, 0, 40_000)).isFalse();
    assertThat(after(USUAL, 7, 0, 50_000)).isTrue();
  }

  private boolean after(
      LoadResult.RouteResult round, int seconds, double compilerSeconds, int calls) {
    settling.saw(round, Duration.ofSeconds(seconds), readings(seconds, compilerSeconds, calls));
    return settling.settled();
  }

  private static Readings readings(double seconds, double compilerSeconds, double calls) {
    return new Readings(
        Map.of(
            ProcessMeters.CLOCK,
            seconds,
            ProcessMeters.COMPILER_CPU_SECONDS,
            compilerSeconds,
            Meters.CLIENT_REQUESTS,
            calls));
  }

  private static LoadResult.RouteResult roundOf(SimulatedService service) {
    return SimulatedRun.of(service)
        .levels(10)
        .repeats(1)
        .build()
        .trials()
        .getFirst()
        .levels()
        .getFirst()
        .client()
        .total();
  }
}

package dev.asyncbench.report;

import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.pool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.workload.Route;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReproductionTest {
  private static SimulatedRun run(int threads, SimulatedService other) {
    return SimulatedRun.of(pool("pool", threads).noisy(0.005), other.noisy(0.005))
        .levels(200, 600)
        .expect(
            new Expectation(
                Figure.THROUGHPUT, "netty", "pool", 600.0, Route.ALL, 1.3, null, 0.001));
  }

  private static final StoredRun ORIGINAL = run(200, async("netty")).build();

  @Test
  void theSameExperimentReproducesAndTheEnvironmentIsListed() {
    Reproduction again =
        Reproduction.of(
            ORIGINAL,
            run(200, async("netty")).day(1).facts(Map.of("cpu", "simulated", "jvm", "26")).build());
    assertThat(again.reproduced()).isTrue();
    assertThat(again.render(false))
        .contains(
            "jvm was 25, and is 26", "pool at 600 requests a second is overloaded", "Reproduced")
        .doesNotContain("cpu was");
  }

  @Test
  void saysWhetherTheArrivalsWereReplayedOrNew() {
    StoredRun first = SimulatedRun.of(async("a")).levels(50).build();
    assertThat(Reproduction.of(first, first).render(false)).contains("replayed", "--seed");
    StoredRun other = SimulatedRun.of(async("a")).levels(50).seed(2).build();
    assertThat(other.experiment()).isEqualTo(first.experiment().withSeed(2));
    assertThat(Reproduction.of(first, other).render(false))
        .contains("another seed")
        .doesNotContain("replayed");
  }

  @Test
  void aCeilingThatIsGoneDoesNotReproduce() {
    Reproduction again = Reproduction.of(ORIGINAL, run(1000, async("netty")).build());
    assertThat(again.reproduced()).isFalse();
    assertThat(again.render(false)).contains("is overloaded; now it keeps up", "Not reproduced");
  }

  @Test
  void aTieThatBecameADifferenceDoesNotReproduce() {
    assertThat(Reproduction.of(ORIGINAL, run(200, async("netty").slower(1.2)).build()).reproduced())
        .isFalse();
  }

  @Test
  void anInvalidPointBearsNothingOut() {
    Reproduction again =
        Reproduction.of(ORIGINAL, run(200, async("netty").invalidAttempts(2)).build());
    assertThat(again.reproduced()).isFalse();
    assertThat(again.findings())
        .extracting(Reproduction.Finding::status)
        .contains(Reproduction.Status.NOT_CHECKED)
        .doesNotContain(Reproduction.Status.NOT_REPRODUCED);
  }
}

package dev.asyncbench.theory;

import static dev.asyncbench.simulator.SimulatedService.async;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.Collections;
import org.junit.jupiter.api.Test;

class DemandCacheTest {
  @Test
  void anEqualWorkloadIsSimulatedOnceAndAnotherBackendAgain() {
    Demand first = DemandCache.of(calls(), withLatency(1), false);

    assertThat(DemandCache.of(calls(), withLatency(1), false)).isSameAs(first);
    assertThat(first.typical()).hasMillis(9999);
    assertThat(DemandCache.of(calls(), withLatency(2), false).typical()).hasMillis(2 * 9999);
  }

  private static Step calls() {
    return new Step.Sequence(Collections.nCopies(9999, new Step.Call("inventory")));
  }

  private static Experiment withLatency(int millis) {
    return SimulatedRun.of(async("a"))
        .levels(1)
        .latency(Duration.ofMillis(millis))
        .build()
        .experiment();
  }
}

package dev.asyncbench.run;

import static dev.asyncbench.simulator.SimulatedService.async;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.machine.Resource;
import dev.asyncbench.simulator.SimulatedRun;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class NeedsTest {
  @Test
  void theHarnessHasNeedsOfItsOwnThatALowerLoadWouldNotMeet() {
    assertThatThrownBy(() -> check(2, 256))
        .hasMessageContainingAll("has 256", "whatever the load", "ulimit -n ")
        .hasMessageNotContaining("Lower the load");
  }

  @Test
  void theUsualLimitIsEnoughForALowLoadOnly() {
    assertThatCode(() -> check(200, 1024)).doesNotThrowAnyException();
    assertThatThrownBy(() -> check(1000, 1024))
        .hasMessageContainingAll("about 550 requests", "Lower the load, or: ulimit -n ");
  }

  private static void check(double rate, long descriptors) {
    Needs.of(SimulatedRun.of(async("netty")).levels(rate).repeats(1).build().experiment())
        .check(
            resource ->
                Optional.of(new Resource.Limit(descriptors, "ulimit -n %d"))
                    .filter(_ -> resource == Resource.DESCRIPTORS));
  }
}

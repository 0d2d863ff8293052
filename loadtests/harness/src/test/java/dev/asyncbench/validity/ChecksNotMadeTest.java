package dev.asyncbench.validity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.workload.Fault;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChecksNotMadeTest {
  private final Scenario scenario = new Scenario();

  @Test
  void whatCannotBeSeenOfAUrlIsListed() {
    scenario.kind = Scenario.Kind.URL;

    assertThat(notMade())
        .contains(
            new NotMade(
                "the service answered as many requests as were sent",
                "only a built-in model reports its counts"),
            new NotMade(
                "the service had its CPUs to itself",
                "a service given by url is not a process that the harness can watch"));
  }

  @Test
  void aFaultThatFillsTheWindowLeavesOverloadUnchecked() {
    assertThat(notMade()).extracting(NotMade::check).doesNotContain("a queue built up");

    scenario.faults =
        List.of(new Fault(Fault.Kind.HANG, Duration.ZERO, Duration.ofSeconds(4), Duration.ZERO));

    assertThat(notMade()).extracting(NotMade::check).contains("a queue built up");
  }

  private List<NotMade> notMade() {
    return scenario.assess(scenario.measure(1)).notMade();
  }
}

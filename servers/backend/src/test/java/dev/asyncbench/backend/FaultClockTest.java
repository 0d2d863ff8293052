package dev.asyncbench.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.workload.Fault;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class FaultClockTest {
  private static Fault fault(Fault.Kind kind, long from, long lasting, long extra) {
    return new Fault(
        kind, Duration.ofNanos(from), Duration.ofNanos(lasting), Duration.ofNanos(extra));
  }

  @Test
  void faultsActFromTheirStartUntilJustBeforeTheirEnd() {
    var clock =
        new FaultClock(
            List.of(
                fault(Fault.Kind.SLOWDOWN, 10, 20, 5),
                fault(Fault.Kind.SLOWDOWN, 20, 10, 7),
                fault(Fault.Kind.HANG, 25, 15, 0),
                fault(Fault.Kind.REFUSAL, 40, 1, 0)),
            1000);

    assertThat(LongStream.of(1009, 1010, 1029, 1030, 1040, 1041).mapToObj(clock::at))
        .containsExactly(
            new FaultClock.Effect(false, 0, 0, 0),
            new FaultClock.Effect(false, 0, 5, 0),
            new FaultClock.Effect(false, 11, 12, 0),
            new FaultClock.Effect(false, 10, 0, 0),
            new FaultClock.Effect(true, 0, 0, 0),
            new FaultClock.Effect(false, 0, 0, 0));
  }
}

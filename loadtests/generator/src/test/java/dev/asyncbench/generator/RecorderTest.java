package dev.asyncbench.generator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.Flow;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RecorderTest {
  private static final long MILLI = 1_000_000;

  @Test
  void timeoutsStayInTheDistributionAndFastErrorsAndTheLeadInDoNot() {
    var order =
        new LoadOrder(
            List.of(new LoadOrder.Target("unused", Route.only(null))),
            List.of(),
            new LoadOrder.Closed(1, Duration.ZERO),
            Duration.ofSeconds(1),
            Duration.ofSeconds(1),
            Duration.ofSeconds(2),
            1);
    try (var telemetry = new Telemetry(Map.of())) {
      var recorder = new Recorder(order, new ClientMeters(telemetry));
      LongStream.of(-50, 100, 200, 950)
          .forEach(due -> recorder.sent(0, due * MILLI, (due + 3) * MILLI));
      recorder.succeeded(0, -50 * MILLI, 20 * MILLI);
      recorder.failed(0, 100 * MILLI, 104 * MILLI, Failure.STATUS, "status 500");
      recorder.failed(0, 200 * MILLI, 2203 * MILLI, Failure.TIMEOUT, "Request timeout");
      recorder.succeeded(0, 950 * MILLI, 1050 * MILLI);

      LoadResult result = recorder.result();
      LoadResult.RouteResult total = result.total();
      assertThat(result.sent()).isEqualTo(4);
      assertThat(
              List.of(
                  total.scheduled(),
                  total.ok(),
                  total.failed(),
                  total.okInWindow(),
                  total.endedInWindow()))
          .containsExactly(3L, 1L, 2L, 1L, 2L);
      assertThat(total.latency().getTotalCount()).isEqualTo(2);
      assertThat(total.latency().getMinValue()).isCloseTo(100 * MILLI, withinPercentage(0.1));
      assertThat(total.latency().getMaxValue()).isCloseTo(2003 * MILLI, withinPercentage(0.1));
      // Of four that were due, two were still held when the window closed.
      assertThat(Flow.sum(total.flow())).isEqualTo(new Flow(4, 2, 70 + 4 + 2003 + 100));
      assertThat(result.timeline().routes().getFirst())
          .map(
              slot ->
                  List.of(slot.due(), slot.good(), slot.ended(), slot.delivered(), slot.timed()))
          .endsWith(
              List.of(1L, 1L, 0L, 0L, 1L),
              List.of(2L, 0L, 2L, 1L, 1L),
              List.of(0L, 0L, 0L, 0L, 0L),
              List.of(0L, 0L, 0L, 0L, 0L),
              List.of(1L, 1L, 0L, 0L, 1L));
      assertThat(result.lateness().getMaxValue()).isCloseTo(3 * MILLI, withinPercentage(1));
    }
  }
}

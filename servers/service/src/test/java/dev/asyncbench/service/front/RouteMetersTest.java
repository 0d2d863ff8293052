package dev.asyncbench.service.front;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.service.steps.Stopwatch;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RouteMetersTest {
  @Test
  void aRequestThatComesWhileTheOpeningIsReadCountsWholeAndAnEarlierOneNotAtAll() {
    try (var telemetry = new Telemetry(Map.of())) {
      var meters = new RouteMeters("home", telemetry);
      long earlierAt = System.nanoTime();
      Stopwatch earlier = meters.start(earlierAt);
      earlier.callSent();
      telemetry.whenWindowOpens(() -> serveWithTwoCalls(meters), () -> {});

      Readings opened = telemetry.openWindowAndRead();
      earlier.callSent();
      meters.stop(earlier, earlierAt);
      serveWithTwoCalls(meters);

      Readings after = telemetry.read();
      assertThat(after.since(opened, Meters.ROUTE_REQUESTS)).hasValue(2);
      assertThat(after.since(opened, Meters.ROUTE_CALLS)).hasValue(4);
    }
  }

  private static void serveWithTwoCalls(RouteMeters meters) {
    long readAt = System.nanoTime();
    Stopwatch stopwatch = meters.start(readAt);
    stopwatch.callSent();
    stopwatch.callSent();
    meters.stop(stopwatch, readAt);
  }
}

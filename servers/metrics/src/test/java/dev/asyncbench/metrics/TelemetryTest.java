package dev.asyncbench.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TelemetryTest {
  private final Telemetry telemetry = new Telemetry(Map.of("service", "<b>\"x\"\\\n} 1"));

  @AfterEach
  void close() {
    telemetry.close();
  }

  @Test
  void anOccupancysPeakAndMeanCoverOnlyTheWindow() throws InterruptedException {
    Occupancy occupancy = telemetry.occupancy("busy");
    IntStream.range(0, 5).forEach(_ -> occupancy.enter());
    IntStream.range(0, 3).forEach(_ -> occupancy.leave());
    assertThat(telemetry.read().get("busy.peak")).hasValue(5);

    telemetry.openWindow();
    Thread.sleep(5);
    assertThat(telemetry.read().values())
        .containsEntry("busy", 2.0)
        .containsEntry("busy.peak", 2.0)
        .containsEntry("busy.mean", 2.0);

    occupancy.leave();
    Thread.sleep(5);
    assertThat(occupancy.mean()).isStrictlyBetween(1.0, 2.0);
  }

  @Test
  void aSpreadWithNoValuesIsAbsentAndNotZero() {
    telemetry.spread("age").recordNanos(2_000_000_000);
    assertThat(telemetry.read().get("age.p99")).hasValueCloseTo(2.0, withinPercentage(1));

    telemetry.openWindow();
    assertThat(telemetry.read().get("age.p99")).isEmpty();
  }

  @Test
  void aNameIsReadAsTheSumOverItsTags() {
    telemetry.timer("calls", "backend", "a").record(Duration.ofMillis(1));
    telemetry.timer("calls", "backend", "b").record(Duration.ofMillis(1));

    assertThat(telemetry.read().get("calls")).hasValue(2);
  }

  @Test
  void aLabelWithMarkupStaysText() throws IOException {
    telemetry.gauge("answer", () -> 42);
    try (var endpoint =
        new PrometheusEndpoint(
            telemetry, new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0))) {
      var page =
          URI.create("http://127.0.0.1:" + endpoint.port() + "/metrics").toURL().openConnection();

      assertThat(page.getContentType()).startsWith("text/plain");
      try (InputStream body = page.getInputStream()) {
        assertThat(new String(body.readAllBytes(), UTF_8).lines())
            .contains("answer{service=\"<b>\\\"x\\\"\\\\\\n} 1\"} 42.0");
      }
    }
  }
}

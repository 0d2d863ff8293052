package dev.asyncbench.cli;

import static dev.asyncbench.cli.WholePathIT.number;
import static dev.asyncbench.cli.WholePathIT.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.asyncbench.store.CsvFile;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Measures the JDK's own server, set to misbehave in ways whose figures arithmetic gives. */
class KnownServerIT {
  private static final long SECOND = 1_000_000_000;

  @TempDir Path folder;

  @Test
  void freezesSilenceAndInstantErrorsComeOutAsArithmeticSays() throws Exception {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1000);
    server.setExecutor(Executors.newVirtualThreadPerTaskExecutor());
    var silent = new AtomicInteger();
    var failing = new AtomicInteger();
    server.createContext(
        "/freezes",
        exchange ->
            reply(
                exchange,
                200,
                Duration.ofNanos(SECOND * 6 / 10 - Math.floorMod(System.nanoTime(), SECOND))));
    server.createContext(
        "/silent",
        exchange -> {
          if (silent.incrementAndGet() % 5 != 0) {
            reply(exchange, 200, Duration.ofMillis(300));
          }
        });
    server.createContext(
        "/failing",
        exchange -> {
          boolean fails = failing.incrementAndGet() % 4 != 0;
          reply(exchange, fails ? 500 : 200, Duration.ofMillis(fails ? 0 : 400));
        });
    server.start();
    Files.writeString(
        folder.resolve("e.yaml"),
        """
        services:
          freezes: { url: "ADDRESS/freezes" }
          silent: { url: "ADDRESS/silent" }
          failing: { url: "ADDRESS/failing" }
        load: { rates: 200, arrivals: even, duration: 3s, timeout: 900ms, warmup: 1s }
        repeats: 1
        """
            .replace("ADDRESS", "http://127.0.0.1:" + server.getAddress().getPort()));
    try (Cli run = Cli.run(folder, "run", "e.yaml", "--out", "run")) {
      assertThat(run.status()).as(run.err()).isIn(0, 3);
    } finally {
      server.stop(0);
    }
    List<Map<String, String>> rows = CsvFile.rows(folder.resolve("run/summary.csv"));
    assertThat(rows)
        .allSatisfy(
            row ->
                assertThat(row)
                    .containsEntry("scheduled", "600")
                    .containsEntry("overloaded", "false")
                    .containsEntry("threads_peak", ""));

    Traces.assertPunctual(folder.resolve("run"), "silent", 300);
    // Frozen for 600 ms of each second, so the waits of 60% are spread evenly up to 600 ms.
    Map<String, String> freezes = row(rows, "freezes", "200");
    assertThat(freezes).containsEntry("failed", "0");
    assertThat(number(freezes, "p50_ms")).isBetween(90.0, 160.0);
    assertThat(number(freezes, "p90_ms")).isBetween(490.0, 560.0);
    assertThat(number(freezes, "p99_ms")).isBetween(580.0, 690.0);
    assertThat(number(freezes, "throughput_rps")).isCloseTo(200, withinPercentage(20));

    // One in five is never answered, and stays in the distribution at the timeout.
    Map<String, String> unanswered = row(rows, "silent", "200");
    assertThat(number(unanswered, "failed"))
        .isCloseTo(120, within(2.0))
        .isEqualTo(number(unanswered, "failed_timeout"));
    assertThat(number(unanswered, "p50_ms")).isBetween(299.0, 360.0);
    assertThat(number(unanswered, "p90_ms")).isBetween(899.0, 1000.0);
    assertThat(number(unanswered, "throughput_rps")).isCloseTo(160, withinPercentage(10));

    // Three in four fail at once, and must not pull the median down.
    Map<String, String> errors = row(rows, "failing", "200");
    assertThat(number(errors, "failed"))
        .isCloseTo(450, within(2.0))
        .isEqualTo(number(errors, "failed_status"));
    assertThat(number(errors, "p50_ms")).isBetween(399.0, 460.0);
    assertThat(number(errors, "throughput_rps")).isCloseTo(50, withinPercentage(10));
  }

  private static void reply(HttpExchange exchange, int status, Duration after) throws IOException {
    try (exchange) {
      Thread.sleep(after);
      exchange.sendResponseHeaders(status, -1);
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }
}

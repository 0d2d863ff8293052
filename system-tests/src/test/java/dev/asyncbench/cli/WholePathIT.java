package dev.asyncbench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import dev.asyncbench.store.CsvFile;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junitpioneer.jupiter.RetryingTest;

/** From an experiment file to a report, through real processes. */
class WholePathIT {
  /** A slow backend, since the pause that spoils a trial is a share of its latency. */
  private static final String EXPERIMENT =
      """
      name: whole-path
      backends:
        slow: { latency: 1s }
      workload: { call: slow }
      services:
        pool: { model: pool, threads: 100 }
        netty: { model: netty }
      load: { rates: [20, 250], duration: 2s, timeout: 20s, arrivals: even, warmup: 2s }
      repeats: 1
      """;

  /** Runs with only loopback, then prints the kernel's count of packets that had nowhere to go. */
  private static final String ISOLATED =
      "ip link set lo up && \"$@\"; status=$?; cat /proc/net/snmp >snmp; cat /proc/net/snmp6 >snmp6; exit $status";

  @TempDir Path folder;

  @RetryingTest(maxAttempts = SpoiledRun.ATTEMPTS, onExceptions = SpoiledRun.class)
  void aPoolHitsItsCeilingWhileNettyCarriesOn() throws Exception {
    Files.writeString(folder.resolve("e.yaml"), EXPERIMENT);
    try (Cli run = Cli.start(folder, "run", "e.yaml", "--out", "run")) {
      run.awaitProgress("requests a second");
      List<ProcessHandle> children = run.handle().descendants().toList();

      run.assertValid();
      assertThat(children).hasSize(3).noneMatch(ProcessHandle::isAlive);
      assertThat(run.out()).contains("pool", "netty", "overloaded");
      assertThat(run.err()).contains("left] trial 2/2");
    }
    Path run = folder.resolve("run");
    List<Map<String, String>> rows = CsvFile.rows(run.resolve("summary.csv"));
    assertThat(rows)
        .hasSize(4)
        .allSatisfy(
            row -> {
              assertThat(row)
                  .containsEntry("valid", "true")
                  .containsEntry("problems", "")
                  .containsEntry("failed", "0");
              assertThat(number(row, "ok"))
                  .isEqualTo(number(row, "scheduled"))
                  .isEqualTo(2 * number(row, "load"));
              assertThat(number(row, "p50_ms")).isGreaterThan(999);
            });
    Map<String, String> pool = row(rows, "pool", "250");
    Map<String, String> netty = row(rows, "netty", "250");
    assertThat(pool).containsEntry("overloaded", "true").containsEntry("bottleneck", "threads");
    assertThat(netty).containsEntry("overloaded", "false");
    assertThat(number(pool, "throughput_rps")).isCloseTo(100, withinPercentage(25));
    assertThat(number(netty, "throughput_rps")).isCloseTo(250, withinPercentage(25));
    assertThat(number(pool, "threads_peak"))
        .isGreaterThan(100)
        .isGreaterThan(number(row(rows, "pool", "20"), "threads_peak") + 20);
    assertThat(number(netty, "threads_peak"))
        .isCloseTo(number(row(rows, "netty", "20"), "threads_peak"), within(2.0));

    Traces.assertPunctual(run, "netty", 1000);
    Traces.assertPunctual(run, "pool", 1000);

    byte[] report = Files.readAllBytes(run.resolve("report.html"));
    Files.delete(run.resolve("report.html"));
    assertThat(Cli.run(folder, "report", "run").status()).isZero();
    assertThat(run.resolve("report.html")).hasBinaryContent(report);
  }

  @Test
  void aRunWithOnlyLoopbackWorksAndTriesNoOtherAddress() throws Exception {
    Cli.needs(
        Cli.works("unshare", "--map-root-user", "--net", "ip", "link", "set", "lo", "up"),
        "unshare, ip and permission to make a network namespace");
    Files.writeString(folder.resolve("e.yaml"), EXPERIMENT);
    try (Cli run =
        Cli.start(
            folder,
            List.of("unshare", "--map-root-user", "--net", "sh", "-c", ISOLATED, "sh"),
            Map.of(),
            "run",
            "e.yaml",
            "--quick",
            "--out",
            "run",
            "--set",
            "load={users: 5, think: 100ms, duration: 1s, warmup: 500ms}",
            "--set",
            "backends.slow.latency=100ms")) {
      assertThat(run.status()).as(run.err()).isIn(0, 3);
    }
    assertThat(CsvFile.rows(folder.resolve("run/summary.csv")))
        .hasSize(2)
        .allSatisfy(
            row -> {
              assertThat(row).containsEntry("load_unit", "users").containsEntry("failed", "0");
              // Five users, each with a cycle of at least 200 ms.
              assertThat(number(row, "ok")).isBetween(10.0, 25.0);
            });
    // A name look-up shows as one of these: no route to a resolver, or no port at a local one.
    assertThat(counter("Ip:", "OutNoRoutes")).isEqualTo("0");
    assertThat(counter("Udp:", "NoPorts")).isEqualTo("0");
    assertThat(Files.readString(folder.resolve("snmp6")))
        .doesNotContainPattern("Ip6OutNoRoutes\\s+[1-9]");
  }

  @Test
  void aMachineThatCannotGiveWhatIsNeededIsRefusedBeforeAnythingStarts() throws Exception {
    Files.writeString(folder.resolve("e.yaml"), EXPERIMENT);
    List<String> fewDescriptors = List.of("sh", "-c", "ulimit -n 300 && exec \"$@\"", "sh");
    try (Cli run = Cli.start(folder, fewDescriptors, Map.of(), "run", "e.yaml", "--out", "run");
        Cli doctor = Cli.start(folder, fewDescriptors, Map.of(), "doctor")) {
      assertThat(run.status()).isEqualTo(4);
      assertThat(run.err())
          .contains("file descriptors for each process and has 300", "To get more: ");
      assertThat(folder.resolve("run")).doesNotExist();
      assertThat(doctor.status()).isZero();
      assertThat(doctor.out()).containsPattern("warn +300 file descriptors.*\n +fix: ");
    }
  }

  @Test
  void serveKeepsAServiceUpUntilItIsStopped() throws Exception {
    try (Cli serve =
            Cli.start(
                folder,
                "serve",
                "--service",
                "virtual",
                "--set",
                "backends.inventory.latency=1ms");
        HttpClient client = HttpClient.newHttpClient()) {
      await().atMost(Duration.ofMinutes(1)).until(() -> serve.out().contains("backend "));
      List<URI> addresses =
          Pattern.compile("http://\\S+")
              .matcher(serve.out())
              .results()
              .map(match -> URI.create(match.group()))
              .toList();

      assertThat(
              client
                  .send(
                      HttpRequest.newBuilder(addresses.get(0))
                          .version(HttpClient.Version.HTTP_1_1)
                          .build(),
                      HttpResponse.BodyHandlers.ofString())
                  .body())
          .startsWith("main\n")
          .hasSize(261);
      assertThat(
              client
                  .send(
                      HttpRequest.newBuilder(addresses.get(1)).build(),
                      HttpResponse.BodyHandlers.ofString())
                  .body())
          .containsPattern("http_server_requests_seconds_count\\{.*service=\"virtual\".*} 1\n");
    }
  }

  private String counter(String protocol, String name) throws IOException {
    List<List<String>> table =
        Files.readAllLines(folder.resolve("snmp")).stream()
            .filter(line -> line.startsWith(protocol))
            .map(line -> List.of(line.split(" ", -1)))
            .toList();
    return table.get(1).get(table.get(0).indexOf(name));
  }

  static Map<String, String> row(List<Map<String, String>> rows, String service, String load) {
    return rows.stream()
        .filter(row -> row.get("service").equals(service) && row.get("load").equals(load))
        .findFirst()
        .orElseThrow();
  }

  static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }
}

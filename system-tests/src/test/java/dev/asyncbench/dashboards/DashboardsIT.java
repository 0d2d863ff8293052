package dev.asyncbench.dashboards;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.asyncbench.cli.Cli;
import dev.asyncbench.containers.Program;
import dev.asyncbench.role.Json;
import dev.asyncbench.store.CsvFile;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Runs every query of the dashboards against a real Prometheus that scraped a real run. */
class DashboardsIT {
  private static final String EXPERIMENT =
      """
      backends:
        slow: { latency: 500ms, faults: { kind: slowdown, for: 2s, by: 1ms } }
      workload: { call: slow }
      services:
        pool: { model: pool, threads: 40 }
        netty: { model: netty }
        dotnet: { model: dotnet-blocking, min_threads: 100 }
      load: { rates: [130], duration: 6s, warmup: 3s, surges: { for: 2s, times: 1.1 } }
      repeats: 1
      """;
  private static final Pattern LABEL_VALUES = Pattern.compile("label_values\\((.*), (\\w+)\\)");

  /** What Grafana makes of a scrape each second. */
  private static final String RATE_INTERVAL = "4s";

  private static final Pattern ONLY_ON_THE_JVM = Pattern.compile("netty_|jvm_buffer|route_time");

  private static final String ALL = ".*";

  @TempDir Path folder;
  private final Instant began = Instant.now();
  private int port;

  @Test
  void everyQueryAnswersAndAgreesWithTheReport() throws Exception {
    Cli.needs(
        Cli.works("prometheus", "--version") && Cli.works("promtool", "--version"),
        "prometheus and promtool");
    Cli.needsDotnet();
    Path configurations = Dashboard.FOLDER.resolve("prometheus");
    Program.output(
        "promtool",
        "check",
        "config",
        configurations + "/compose.yml",
        configurations + "/host.yml");
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Process prometheus =
        new ProcessBuilder(
                "prometheus",
                "--config.file=" + configurations.resolve("host.yml"),
                "--storage.tsdb.path=" + folder.resolve("data"),
                "--web.listen-address=127.0.0.1:" + port)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("prometheus.log").toFile())
            .start();
    try {
      Files.writeString(folder.resolve("e.yaml"), EXPERIMENT);
      try (Cli run = Cli.run(folder, "run", "e.yaml", "--out", "watched")) {
        assertThat(run.status()).as(run.err()).isIn(0, 3);
      }
      for (Dashboard dashboard : Dashboard.all()) {
        checkVariables(dashboard);
        for (JsonNode mark : dashboard.json().at("/annotations/list")) {
          assertThat(values(mark.get("expr").asString(), ALL))
              .as("%s", mark.get("name"))
              .isNotEmpty();
        }
        for (String query : dashboard.queries()) {
          // Only a pool has a queue, and only Netty an event loop's backlog.
          assertThat(Stream.of("pool", "netty").flatMap(service -> values(query, service)))
              .as(query)
              .isNotEmpty();
          if (!ONLY_ON_THE_JVM.matcher(query).find()) {
            assertThat(values(query, "dotnet")).as(query).isNotEmpty();
          }
        }
      }
      checkAgainstReport(
          Dashboard.all().getFirst(), CsvFile.rows(folder.resolve("watched/summary.csv")));
    } finally {
      prometheus.destroy();
      prometheus.waitFor();
    }
  }

  /** A level of 200 a second for 4 s, then one of 350. A mean over 4 s would show neither. */
  @Test
  void throughputShowsALevelFromItsFirstSecond() throws Exception {
    Cli.needs(Cli.works("promtool", "--version"), "promtool");
    String query =
        Dashboard.all()
            .getFirst()
            .queryOf("Throughput against offered load")
            .replace("$run", ALL)
            .replace("$__rate_interval", RATE_INTERVAL);
    var test =
        new StringBuilder(
            """
            evaluation_interval: 1s
            tests:
            - interval: 1s
              input_series:
              - series: asyncbench_generator_ok_total{job="generator",run="r",phase="level",service="s"}
                values: 0 0 0 0 200+200x3 1150+350x3
              promql_expr_test:
            """);
    for (int second = 4; second < 12; second++) {
      test.append(
          "  - { expr: '%s', eval_time: %ds, exp_samples: [{ labels: '{service=\"s\"}', value: %d }] }\n"
              .formatted(query, second, second < 8 ? 200 : 350));
    }
    Path file = Files.writeString(folder.resolve("levels.yml"), test);

    assertThat(Program.output("promtool", "test", "rules", file.toString())).contains("SUCCESS");
  }

  private void checkVariables(Dashboard dashboard) {
    for (JsonNode variable : dashboard.variables().subList(1, dashboard.variables().size())) {
      Matcher parts = LABEL_VALUES.matcher(variable.get("query").asString());
      assertThat(parts.matches()).isTrue();
      JsonNode values = ask("label/" + parts.group(2) + "/values?match%5B%5D=", parts.group(1), "");
      assertThat(values.valueStream().map(JsonNode::asString))
          .containsExactlyElementsOf(
              parts.group(2).equals("run")
                  ? List.of("watched")
                  : List.of("dotnet", "netty", "pool"));
    }
  }

  private void checkAgainstReport(Dashboard comparison, List<Map<String, String>> rows) {
    for (Map<String, String> row : rows) {
      String service = row.get("service");
      String ofService =
          " and on (service) count by (service) (jvm_threads_live_threads{service=\"$service\"})";
      double threads =
          values(comparison.queryOf("Platform threads") + ofService, service)
              .max(Double::compare)
              .orElseThrow();
      assertThat(threads).isCloseTo(Double.parseDouble(row.get("threads_peak")), within(2.0));
    }
    // An overloaded service has no one p99, as its latency grows for as long as the level lasts.
    // The level's last value is the one that covers only the measured window, and no lead-in.
    String whileLoaded =
        " and on (service) (asyncbench_generator_offered{service=\"$service\", phase=\"level\"} > 0)";
    List<Double> p99 =
        values("(" + comparison.queryOf("Latency, p99") + ")" + whileLoaded, "netty").toList();
    assertThat(1e3 * p99.getLast())
        .isCloseTo(
            Double.parseDouble(
                rows.stream()
                    .filter(row -> row.get("service").equals("netty"))
                    .findFirst()
                    .orElseThrow()
                    .get("p99_ms")),
            withinPercentage(10));
  }

  private Stream<Double> values(String query, String service) {
    return ask("query_range?step=1&query=", query, service)
        .get("result")
        .valueStream()
        .flatMap(series -> series.get("values").valueStream())
        .map(sample -> Double.valueOf(sample.get(1).asString()))
        .filter(Double::isFinite);
  }

  private JsonNode ask(String path, String query, String service) {
    String filled =
        query
            .replace("$run", ALL)
            .replace("$service", service)
            .replace("$__rate_interval", RATE_INTERVAL);
    URI uri =
        URI.create(
            "http://127.0.0.1:%d/api/v1/%s%s&start=%s&end=%s"
                .formatted(port, path, URLEncoder.encode(filled, UTF_8), began, Instant.now()));
    try (InputStream answer = uri.toURL().openStream()) {
      return Json.MAPPER.readTree(answer).get("data");
    } catch (IOException refused) {
      throw new AssertionError("Prometheus refused " + filled, refused);
    }
  }
}

package dev.asyncbench.report;

import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.pool;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens reports in Chromium. They stay in target/reports, for a person to look at. */
class HtmlReportIT {
  private static final String MARKUP =
      "</script><img src=x onerror=\"document.title='run'\">'&amp;";
  private static final Map<String, String> COLUMNS =
      Map.of(
          "Median latency",
          "p50_ms",
          "p99 latency",
          "p99_ms",
          "Throughput",
          "throughput_rps",
          "Resident memory",
          "rss_mb",
          "CPU per request",
          "cpu_us_per_request");

  private static Browser browser;

  @BeforeEach
  void startBrowser() {
    if (browser == null) {
      browser = Browser.start();
    }
    browser.view(1200, false);
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  private static SimulatedRun run(String kind) {
    var call = new Step.Call("inventory");
    return switch (kind) {
      case "normal" ->
          SimulatedRun.standard()
              .levels(150, 250)
              .routes("search", "home")
              .workload(
                  new Step.Sequence(
                      List.of(
                          new Step.Compute(Duration.ofMillis(1)),
                          new Step.Timeout(
                              Duration.ofSeconds(1),
                              Step.Timeout.Then.FAIL,
                              new Step.Parallel(
                                  List.of(
                                      call, call, call, new Step.Wait(Duration.ofMillis(5))))))));
      case "overloaded" ->
          SimulatedRun.standard()
              .expect(
                  new Expectation(
                      Figure.THROUGHPUT, "netty", "pool", 600.0, Route.ALL, 1.3, null, 0.001),
                  new Expectation(Figure.P99, "pool", null, 600.0, Route.ALL, null, 600.0, 0.001));
      case "invalid" ->
          SimulatedRun.of(
              pool("pool", 200).invalidAttempts(1),
              async("netty").invalidAttempts(2).failing(0.02));
      case "failing" ->
          SimulatedRun.of(pool("pool", 200), async("netty").slower(0.02).failing(0.88))
              .levels(100, 200);
      case "single-trial" -> SimulatedRun.standard().levels(200, 300).quick();
      case "one-level" -> SimulatedRun.standard().levels(300);
      case "eight-services" ->
          SimulatedRun.of(
              pool("pool", 200),
              pool("thread-per-request", 5000),
              async("virtual").noisy(0.05),
              async("undertow-async").slower(1.3),
              async("netty"),
              pool("async-over-sync", 150),
              pool("sync-over-async", 100).ending(LevelData.Ending.STUCK),
              pool("blocked-loop", 2));
      default ->
          SimulatedRun.of(pool(MARKUP, 200), async("<b>b</b>"))
              .named(MARKUP, MARKUP)
              .levels(50, 100)
              .facts(Map.of(MARKUP, MARKUP));
    };
  }

  private static Path open(String kind) throws IOException {
    Path directory = Files.createDirectories(Path.of("target", "reports", kind).toAbsolutePath());
    Results results = run(kind).analyse();
    Reports.write(directory, results.run(), results);
    browser.open(directory.resolve("report.html"));
    return directory;
  }

  @ParameterizedTest
  @ValueSource(strings = {"normal", "overloaded", "invalid", "single-trial", "eight-services"})
  void chartsDrawTheStoredValuesAndFitAPhone(String kind) throws IOException {
    List<CSVRecord> rows;
    try (var file = Files.newBufferedReader(open(kind).resolve("summary.csv"))) {
      rows =
          CSVFormat.DEFAULT.builder().setHeader().get().parse(file).stream()
              .filter(row -> row.get("route").equals("all"))
              .toList();
    }
    Map<String, Browser.Drawn> charts =
        browser.charts().stream().collect(Collectors.toMap(Browser.Drawn::title, chart -> chart));
    assertThat(charts)
        .containsKeys(
            "Peak threads",
            "Threads over time",
            "Requests in flight over time",
            "Median latency over time");
    COLUMNS.forEach(
        (title, column) -> {
          for (CSVRecord row : rows) {
            double load = Double.parseDouble(row.get("load"));
            assertThat(
                    charts.get(title).line(row.get("service")).values().stream()
                        .filter(value -> value.x() == load)
                        .toList())
                .as("%s of %s at %s", title, row.get("service"), load)
                .isEqualTo(
                    row.get("valid").equals("true")
                        ? List.of(
                            new Browser.Value(load, Double.parseDouble(row.get(column)), true))
                        : List.of());
          }
        });
    browser.view(375, true);
    assertThat(browser.script("return document.documentElement.scrollWidth <= innerWidth"))
        .isEqualTo(true);
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void showsTheCeilingAndPrints() throws IOException {
    Path directory = open("overloaded");
    Browser.Drawn throughput =
        browser.charts().stream()
            .filter(chart -> chart.title().equals("Throughput"))
            .findFirst()
            .orElseThrow();
    assertThat(throughput.line("predicted ceiling of pool").values())
        .extracting(Browser.Value::y)
        .containsOnly(400.0);
    assertThat(browser.text())
        .containsSubsequence(
            "ran out of threads",
            "holds",
            "fails",
            "noise floor",
            "Ratios to pool",
            "asyncbench rerun <this folder>");
    byte[] pdf = browser.view(1200, true).pdf();
    Files.write(directory.resolve("report.pdf"), pdf);
    assertThat(new String(pdf, UTF_8)).startsWith("%PDF").contains("%%EOF");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void drawsNoLatencyForAServiceThatMostlyFails() throws IOException {
    open("failing");
    assertThat(browser.charts().getFirst().title()).isEqualTo("Failure share");
    Browser.Drawn median = browser.charts().get(1);
    assertThat(median.line("pool").values()).hasSize(2);
    assertThat(median.line("netty").values()).isEmpty();
    assertThat(browser.text()).contains("too many failures to draw latency");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void oneLevelIsDrawnOverTimeAndNotAsLoneDots() throws IOException {
    open("one-level");
    assertThat(browser.charts())
        .map(Browser.Drawn::title)
        .startsWith("Threads over time")
        .doesNotContainAnyElementsOf(COLUMNS.keySet());
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theRetryStormOpensWithItsGoodRepliesAndFitsAPhone() {
    browser.open(Installation.find().home().resolve("results/reference/retry-storm/report.html"));
    assertThat(browser.charts().getFirst().line("offered").values()).hasSize(40);
    assertThat(browser.text())
        .containsSubsequence(
            "Good replies against offered load", "db: hang", "waiting for a thread");
    browser.view(375, true);
    assertThat(browser.script("return document.documentElement.scrollWidth <= innerWidth"))
        .isEqualTo(true);
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void markupStaysText() throws IOException {
    open("markup");
    assertThat(browser.script("return document.title")).isEqualTo(MARKUP);
    assertThat(browser.script("return document.querySelectorAll('img, b').length")).isEqualTo(0L);
    assertThat(browser.charts().getFirst().line(MARKUP).values()).hasSize(2);
    assertThat(browser.text()).contains(MARKUP, "<b>b</b>");
  }
}

package dev.asyncbench.report;

import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.pool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.role.Json;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.workload.Route;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;

class ReportsTest {
  private static final List<String> FILES =
      List.of(
          "results.json",
          "summary.csv",
          "timeline.csv",
          "report.html",
          "report.md",
          "expectations.xml");

  @TempDir Path directory;

  private Map<String, String> write(StoredRun run) throws IOException {
    Reports.write(directory, run, Analysis.of(run));
    Map<String, String> files = new HashMap<>();
    for (String name : directory.toFile().list()) {
      files.put(name, Files.readString(directory.resolve(name)));
    }
    return files;
  }

  private static List<CSVRecord> rows(String csv) throws IOException {
    return CSVFormat.RFC4180.builder().setHeader().get().parse(new StringReader(csv)).getRecords();
  }

  private static Element xml(String text) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(text)))
        .getDocumentElement();
  }

  private static String html(String markdown) {
    var tables = List.of(TablesExtension.create());
    return HtmlRenderer.builder()
        .extensions(tables)
        .build()
        .render(Parser.builder().extensions(tables).build().parse(markdown));
  }

  private static Expectation medianBelow(String service, double millis) {
    return new Expectation(Figure.P50, service, null, null, Route.ALL, null, millis, 0.001);
  }

  @Test
  void theSameRunGivesTheSameBytesInAnyLocale() throws IOException {
    Map<String, String> first = write(SimulatedRun.standard().build());
    Locale usual = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR-u-nu-arab"));
    try {
      assertThat(write(SimulatedRun.standard().build())).isEqualTo(first);
    } finally {
      Locale.setDefault(usual);
    }
    assertThat(first.values()).noneMatch(text -> text.contains(directory.toString()));
    assertThat(directory.toFile().list()).containsExactlyInAnyOrderElementsOf(FILES);
    assertThat(Json.MAPPER.readTree(first.get("results.json")).get("format").intValue())
        .isEqualTo(1);
  }

  @Test
  void theCsvHasThePromisedColumnsAndLeavesTheUnmeasuredEmpty() throws IOException {
    String csv = write(SimulatedRun.standard().build()).get("summary.csv");
    assertThat(csv)
        .startsWith(
            "service,load,load_unit,route,valid,problems,overloaded,scheduled,ok,failed,throughput_rps,p50_ms,p90_ms,p99_ms,max_ms,threads_peak,in_flight_peak,rss_mb,cpu_us_per_request,");
    Map<String, String> pool = rows(csv).get(6).toMap();
    assertThat(pool)
        .containsAllEntriesOf(
            Map.of(
                "service",
                "pool",
                "load",
                "600",
                "overloaded",
                "true",
                "bottleneck",
                "threads",
                "scheduled",
                "7200",
                "threads_peak",
                "214",
                "stacks_mb",
                "",
                "p99_ms_high",
                ""));
    assertThat(Double.parseDouble(pool.get("p99_ms")))
        .isGreaterThan(Double.parseDouble(pool.get("p99_ms_low")));
    assertThat(pool.get("lower_bounds")).contains("p99_ms");
  }

  @Test
  void theDocsNameEveryColumn() throws IOException {
    String docs = Files.readString(Path.of("../../docs/results.md"));
    assertThat(
            rows(write(SimulatedRun.of(async("a")).levels(10).build()).get("summary.csv"))
                .getFirst()
                .toMap()
                .keySet())
        .filteredOn(column -> !column.matches(".*_(low|high)"))
        .allSatisfy(column -> assertThat(docs).contains("`" + column + "`"));
  }

  @Test
  void anInvalidPointIsMarkedInEveryFile() throws Exception {
    Map<String, String> files =
        write(SimulatedRun.of(async("a"), async("b").invalidAttempts(2)).levels(100).build());
    assertThat(files.remove("timeline.csv").lines().filter(row -> row.startsWith("b,")))
        .isNotEmpty()
        .allMatch(row -> row.endsWith(",false"));
    assertThat(files.values()).hasSize(5).allMatch(text -> text.contains("generator-late"));
    assertThat(files.get("report.md")).contains("attempt 1 (replaced", "attempt 2 (counted");
    assertThat(xml(files.get("expectations.xml")).getAttribute("errors")).isEqualTo("1");
  }

  @Test
  void junitXmlHasACaseForEachExpectation() throws Exception {
    SimulatedRun run =
        SimulatedRun.of(async("a"))
            .levels(100)
            .expect(medianBelow("a", 600), medianBelow("a", 400));
    Element suite = xml(write(run.build()).get("expectations.xml"));
    assertThat(List.of(suite.getAttribute("tests"), suite.getAttribute("failures")))
        .containsExactly("3", "1");
    assertThat(List.of(suite, (Element) suite.getElementsByTagName("testcase").item(0)))
        .allMatch(element -> element.hasAttribute("time"));
    assertThat(
            ((Element) suite.getElementsByTagName("failure").item(0).getParentNode())
                .getAttribute("name"))
        .contains("below 400 ms");
    assertThat(xml(write(run.quick().build()).get("expectations.xml")).getAttribute("skipped"))
        .isEqualTo("2");
  }

  @Test
  void markupStaysTextAndNoCellIsAFormula() throws Exception {
    String name = "=1+1,\"<b>|*x*|[a](b)`&amp;]]>\u0001";
    Map<String, String> files =
        write(
            SimulatedRun.of(pool(name, 10), async("@b"))
                .named(name, "# " + name + "\n<img>")
                .routes("-r", " +s")
                .levels(100)
                .expect(medianBelow(name, 600))
                .build());
    assertThat(rows(files.get("summary.csv")).stream().flatMap(CSVRecord::stream))
        .contains("'" + name)
        .noneMatch(cell -> cell.strip().matches("(?s)[=+@-].*"));
    assertThat(xml(files.get("expectations.xml")).getAttribute("name"))
        .isEqualTo(name.replace('\u0001', ' '));
    assertThat(html(files.get("report.md")))
        .contains("<td>=1+1,&quot;&lt;b&gt;|*x*|[a](b)`&amp;amp;]]&gt;</td>")
        .doesNotContain("<b>", "<em>", "<a ", "<img");
  }

  @Test
  void anyTextSurvivesMarkdown() {
    var random = new SplittableRandom(7);
    String alphabet = "\\`*_[]()<>#|~&!-+=.:1a ";
    for (int i = 0; i < 5000; i++) {
      String text =
          random
              .ints(1 + random.nextInt(6), 0, alphabet.length())
              .mapToObj(at -> alphabet.substring(at, at + 1))
              .collect(Collectors.joining())
              .strip();
      String expected = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
      assertThat(html(Markdown.escape(text)))
          .isEqualTo(text.isEmpty() ? "" : "<p>" + expected + "</p>\n");
    }
  }

  @Test
  void aRunCutShortAnywhereStillHasAReport() throws IOException {
    StoredRun whole =
        SimulatedRun.of(
                pool("a", 10).ending(LevelData.Ending.CRASHED),
                async("b").failing(1),
                async("c").timingOut(1).invalidAttempts(1))
            .levels(1, 50)
            .expect(medianBelow("b", 600))
            .build();
    for (int trials = 0; trials <= whole.trials().size(); trials++) {
      var run =
          new StoredRun(
              whole.experiment(), whole.environment(), null, whole.trials().subList(0, trials));
      Map<String, String> files = write(run);
      assertThat(Json.MAPPER.readTree(files.get("results.json")).get("complete").booleanValue())
          .isEqualTo(trials == whole.trials().size());
      assertThat(
              files.get("report.md")
                  + files.get("results.json")
                  + TerminalReport.render(run, Analysis.of(run), false))
          .doesNotContain("NaN", "Infinity");
    }
  }
}

package dev.asyncbench.claims;

import static dev.asyncbench.claims.SampleClaim.AHEAD;
import static dev.asyncbench.claims.SampleClaim.TIED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.report.Browser;
import dev.asyncbench.role.Json;
import dev.asyncbench.run.RunOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class ClaimsFolderTest {
  private static final String MARKUP = "</script><img src=x onerror=alert(1)> | **b**";

  private final Catalogue catalogue = new Catalogue(CatalogueTest.BUILT_IN);

  @TempDir Path sources;
  @TempDir Path directory;

  /** A claim that holds, one that is refuted, one not yet run, and a benchmark. */
  @BeforeEach
  void store() throws IOException {
    List<String> names = new ArrayList<>();
    for (String name : List.of("small", "large")) {
      String text =
          SampleClaim.text(name, TIED, AHEAD).replace("Async carries more.", "'" + MARKUP + "'");
      names.add(Files.writeString(sources.resolve(name + " pool.yaml"), text).toString());
    }
    names.addAll(List.of("outage", "fast-path"));
    ClaimsFolder.create(directory, catalogue.select(names, List.of()), catalogue);
    Files.delete(Path.of(names.getFirst()));
    SampleClaim.store(SampleClaim.run(200).named("small", "").build(), directory.resolve("small"));
    SampleClaim.store(SampleClaim.run(2000).named("large", "").build(), directory.resolve("large"));
    for (int repeat = 1; repeat <= 3; repeat++) {
      SampleClaim.storeFork(
          directory.resolve("fast-path"),
          repeat,
          "plain 2." + repeat + " 0",
          "completed 9 24",
          "suspended 9000 120");
    }
  }

  @Test
  void verdictsComeFromTheStoredFilesAlone() throws IOException {
    ClaimsFolder.open(directory).rebuild();
    assertThat(Files.readAllLines(directory.resolve("verdicts.csv")))
        .containsExactly(
            "claim,verdict",
            "small,holds",
            "large,refuted",
            "outage,inconclusive",
            "fast-path,holds");
    JsonNode small = Json.MAPPER.readTree(directory.resolve("results.json")).at("/claims/0");
    assertThat(small.at("/deciding/low").asDouble()).isGreaterThan(1.3);
    assertThat(small.at("/deciding/over/of").asString()).isEqualTo("pool");
    assertThat(small.path("command").asString()).endsWith("small pool.yaml' --repeats 3");
    assertThat(Files.readString(directory.resolve("report.md")))
        .contains("not a measurement of .NET")
        .doesNotContain(MARKUP);

    byte[] page = Files.readAllBytes(directory.resolve("report.html"));
    Files.delete(directory.resolve("report.html"));
    ClaimsFolder.open(directory).rebuild();
    assertThat(directory.resolve("report.html")).hasBinaryContent(page);
  }

  @Test
  void thePageOpensWithTheVerdictsAndDrawsEachMeasuredClaim() {
    ClaimsFolder.open(directory).rebuild();
    try (Browser browser = Browser.start()) {
      browser.view(1200, false).open(directory.resolve("report.html"));
      assertThat((String) browser.script("return document.querySelector('table').innerText"))
          .containsSubsequence(
              "small", MARKUP, "holds", "large", "refuted", "outage", "inconclusive")
          .containsPattern("1\\.\\d+ to 1\\.\\d+×");
      assertThat(browser.text())
          .contains(ClaimsPage.ABOUT_DOTNET, "In .NET: ", "./asyncbench claims fast-path");
      List<Browser.Drawn> charts = browser.charts();
      assertThat(charts)
          .extracting(Browser.Drawn::title)
          .containsExactly("Throughput", "Throughput", "Time");
      assertThat(charts.getFirst().line("pool").values().getLast().y())
          .isCloseTo(400, withinPercentage(3));
      assertThat(charts)
          .flatMap(Browser.Drawn::lines)
          .flatMap(Browser.Line::values)
          .hasSize(15)
          .allMatch(Browser.Value::inked);
    }
  }

  @Test
  void aDamagedListIsRefused() throws IOException {
    Path list = directory.resolve("claims.json");
    for (String text :
        List.of(Files.readString(list).replace("\"small\"", "\"../small\""), "{", "")) {
      Files.writeString(list, text);
      assertThatThrownBy(() -> ClaimsFolder.open(directory))
          .isInstanceOf(BadInput.class)
          .hasMessageContaining("damaged");
    }
  }

  @Test
  void aRunFromElsewhereIsNotResumed() {
    var run =
        new ClaimsRun(
            ClaimsFolder.open(directory), new PrintWriter(new StringWriter()), RunOptions.DEFAULT);
    assertThatThrownBy(run::resume)
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("another machine");
  }
}

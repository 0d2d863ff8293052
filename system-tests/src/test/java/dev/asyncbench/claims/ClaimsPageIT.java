package dev.asyncbench.claims;

import static dev.asyncbench.claims.SampleClaimsFolder.MARKUP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.asyncbench.placement.Installation;
import dev.asyncbench.report.Browser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClaimsPageIT {
  @TempDir Path sources;
  @TempDir Path directory;

  @Test
  void thePageOpensWithTheVerdictsAndDrawsEachMeasuredClaim() throws IOException {
    SampleClaimsFolder.store(new Catalogue(Installation.find().claims()), sources, directory);
    ClaimsFolder.open(directory).rebuild();
    try (Browser browser = Browser.start()) {
      browser.view(1200, false).open(directory.resolve("report.html"));
      assertThat((String) browser.script("return document.querySelector('table').innerText"))
          .containsSubsequence(
              "small", MARKUP, "holds", "large", "refuted", "outage", "not measured")
          .containsPattern("1\\.\\d+ to 1\\.\\d+×");
      assertThat(browser.text())
          .contains(ClaimsPage.ABOUT_RUNTIMES, "On the JVM: ", "./asyncbench claims fast-path");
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
}

package dev.asyncbench.claims;

import static dev.asyncbench.claims.SampleClaimsFolder.MARKUP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.role.Json;
import dev.asyncbench.run.RunOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class ClaimsFolderTest {
  @TempDir Path sources;
  @TempDir Path directory;

  @BeforeEach
  void store() throws IOException {
    SampleClaimsFolder.store(new Catalogue(CatalogueTest.BUILT_IN), sources, directory);
  }

  @Test
  void verdictsComeFromTheStoredFilesAlone() throws IOException {
    ClaimsFolder.open(directory).rebuild();
    assertThat(Files.readAllLines(directory.resolve("verdicts.csv")))
        .containsExactly(
            "claim,verdict,jvm,dotnet",
            "small,holds,holds,",
            "large,refuted,refuted,",
            "outage,inconclusive,,",
            "fast-path,holds,holds,");
    JsonNode small = Json.MAPPER.readTree(directory.resolve("results.json")).at("/claims/0");
    assertThat(small.at("/deciding/low").asDouble()).isGreaterThan(1.3);
    assertThat(small.at("/deciding/over/of").asString()).isEqualTo("pool");
    assertThat(small.path("command").asString()).endsWith("small pool.yaml' --repeats 3");
    assertThat(Files.readString(directory.resolve("report.md")))
        .contains("not a measurement of the other")
        .doesNotContain(MARKUP);

    byte[] page = Files.readAllBytes(directory.resolve("report.html"));
    Files.delete(directory.resolve("report.html"));
    ClaimsFolder.open(directory).rebuild();
    assertThat(directory.resolve("report.html")).hasBinaryContent(page);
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

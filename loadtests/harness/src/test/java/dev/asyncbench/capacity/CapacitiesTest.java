package dev.asyncbench.capacity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.RunStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CapacitiesTest {
  private static final String NAME = "=<img src=x>";

  @TempDir Path folder;

  private Capacities stored() throws IOException {
    var simulation = new Searches(_ -> SimulatedService.pool(NAME, 200)).confirming();
    Capacities results = simulation.search(1, 3);
    simulation.store(folder);
    return results;
  }

  @Test
  void theFilesGiveTheSameResultsAndNamesStayText() throws IOException {
    Capacities original = stored();
    Capacities.open(folder).writeReports(folder);
    assertThat(folder.resolve("results.json")).hasContent(original.json());
    assertThat(folder.resolve("capacity.csv"))
        .content()
        .startsWith("service,capacity_rps,limited_by,")
        .contains("'" + NAME);
    assertThat(folder.resolve("report.html"))
        .content(UTF_8)
        .contains("&lt;img")
        .doesNotContain("<img src=x");
    assertThat(folder.resolve("report.md"))
        .content(UTF_8)
        .contains("\\<img")
        .doesNotContain("=<img");
  }

  @Test
  void commandsThatNeedLevelsRefuseASearch() throws IOException {
    stored();
    assertThatThrownBy(() -> RunStore.open(folder))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("capacity search");
  }

  @Test
  void aDamagedGoalIsNamed() throws IOException {
    stored();
    for (String text : List.of("", "{\"goal\":", "null", "{\"goal\":null,\"caps\":{}}")) {
      Files.writeString(folder.resolve(Terms.FILE), text);
      assertThatThrownBy(() -> Capacities.open(folder))
          .isInstanceOf(BadInput.class)
          .hasMessageContaining(Terms.FILE);
    }
  }
}

package dev.asyncbench.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.role.Json;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The stored format is written out by name, so these hold it to its files and to the records. */
class StoredFormatTest {
  private static final Path FORMAT_2 = Path.of("src/test/resources/stored/format-2");

  @TempDir Path folder;

  @Test
  void aStoredTrialIsWrittenAgainAsTheSameJson() throws IOException {
    for (Path file : trialFiles(FORMAT_2)) {
      Path copy = folder.resolve("trial.json.gz");
      StoredFile.write(copy, TrialFormat.write(StoredFile.read(file, TrialFormat::readTrial)));

      assertThat(json(copy)).isEqualTo(json(file));
    }
  }

  /** A component that is added to a record and not to the format fails here. */
  @Test
  void everyPartOfATrialAndAnEnvironmentComesBack() throws IOException {
    StoredRun run =
        SimulatedRun.of(SimulatedService.pool("a", 20).failing(0.1))
            .levels(30, 60)
            .routes("read", "write")
            .repeats(1)
            .build();
    var store = new RunStore(folder);
    store.begin(run.experiment(), run.environment());
    store.save(run.trials().getFirst(), Map.of());

    StoredRun read = RunStore.open(folder);

    assertThat(asMessage(read.trials())).isEqualTo(asMessage(run.trials()));
    assertThat(read.environment()).isEqualTo(run.environment());
  }

  @Test
  void fieldsThatALaterVersionAddsAreIgnored() throws IOException {
    Folders.copyContents(FORMAT_2, folder);
    for (Path file : trialFiles(folder)) {
      var trial = (ObjectNode) json(file);
      trial.put("added", 1);
      for (JsonNode level : trial.get("levels")) {
        ((ObjectNode) level).putObject("added").put("x", "y");
        ((ObjectNode) level.get("client")).putArray("added").add(1);
      }
      StoredFile.write(file, trial);
    }
    Path environment = folder.resolve(RunStore.ENVIRONMENT);
    StoredFile.write(environment, ((ObjectNode) json(environment)).put("added", true));

    assertThat(asMessage(RunStore.open(folder).trials()))
        .isEqualTo(asMessage(RunStore.open(FORMAT_2).trials()));
  }

  @Test
  void aRequiredFieldThatIsMissingIsNamedByItsPlace() throws IOException {
    Folders.copyContents(FORMAT_2, folder);
    Path file = trialFiles(folder).getFirst();
    JsonNode trial = json(file);
    ((ObjectNode) trial.get("levels").get(0)).remove("window");
    StoredFile.write(file, trial);

    assertThatThrownBy(() -> RunStore.open(folder))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll(file.toString(), "levels.window is missing");
  }

  private static JsonNode asMessage(List<Trial> trials) {
    return Json.MAPPER.valueToTree(trials);
  }

  private static JsonNode json(Path file) {
    return StoredFile.read(file, StoredValue::json);
  }

  private static List<Path> trialFiles(Path run) throws IOException {
    try (Stream<Path> files = Files.walk(run)) {
      List<Path> found = files.filter(file -> file.endsWith("trial.json.gz")).sorted().toList();
      assertThat(found).isNotEmpty();
      return found;
    }
  }
}

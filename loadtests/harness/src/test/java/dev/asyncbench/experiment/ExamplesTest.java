package dev.asyncbench.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files that ship as examples. */
class ExamplesTest {
  static final Path EXAMPLES = Path.of("../experiments");

  @TempDir Path directory;

  static List<Path> examples() throws IOException {
    try (Stream<Path> files = Files.list(EXAMPLES)) {
      return files.filter(file -> file.toString().endsWith(".yaml")).sorted().toList();
    }
  }

  @Test
  void everyExampleIsReadAndSurvivesBeingStored() throws IOException {
    assertThat(examples()).isNotEmpty();
    for (Path file : examples()) {
      Experiment experiment = ExperimentFiles.allIn(file).getLast();
      assertThat(experiment.question()).as("%s", file).endsWith("?");
      ExperimentWriter.write(experiment, directory);
      assertThat(ExperimentReader.read(directory.resolve("experiment.yaml"))).isEqualTo(experiment);
    }
  }
}

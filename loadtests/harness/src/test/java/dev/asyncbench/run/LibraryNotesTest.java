package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.experiment.ExperimentReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryNotesTest {
  @TempDir Path folder;

  @Test
  void largeRepliesAreNotedWhereABuiltInClientReadsThem() throws IOException {
    assertThat(notes(256, "model: undertow-async")).isEmpty();
    assertThat(notes(65536, "model: undertow-async")).singleElement().asString().contains("2 KB");
    assertThat(notes(65536, "command: [./serve]")).isEmpty();
    assertThat(notes(65536, "model: dotnet-async")).noneMatch(note -> note.contains("2 KB"));
  }

  @Test
  void scrapedDirectMemoryIsCalledALowerBound() throws IOException {
    assertThat(notes(256, "command: [./serve], metrics: /metrics"))
        .singleElement()
        .asString()
        .contains("direct memory", "lower bound");
  }

  private List<String> notes(int size, String service) throws IOException {
    String text =
        """
        backends: { stock: { latency: 10ms, size: %d } }
        workload: { call: stock }
        services: { one: { %s } }
        load: { rates: [100] }
        """
            .formatted(size, service);
    return LibraryNotes.of(
        ExperimentReader.read(Files.writeString(folder.resolve("e.yaml"), text)));
  }
}

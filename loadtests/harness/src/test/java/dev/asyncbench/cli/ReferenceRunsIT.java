package dev.asyncbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.store.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The committed runs still open, and this code draws from them what their reports say. */
class ReferenceRunsIT {
  private static final Path REFERENCE = Path.of("../../results/reference");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"default", "capacity", "claims"})
  void itsReportIsRebuiltUnchanged(String name) throws IOException {
    Path original = REFERENCE.resolve(name);
    Path copy = Files.createDirectory(folder.resolve(name));
    Folders.copyContents(original, copy);
    Files.delete(copy.resolve("report.md"));

    assertThat(Cli.run(folder, "report", name).status()).isZero();
    assertThat(copy.resolve("report.md")).hasSameTextualContentAs(original.resolve("report.md"));
  }
}

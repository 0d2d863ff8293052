package dev.asyncbench.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.report.Reports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens a run that format 1's code stored, whole and damaged. */
class RunStoreTest {
  private static final Path FORMAT_1 = Path.of("src/test/resources/stored/format-1");

  @TempDir Path run;

  @BeforeEach
  void copyTheRun() throws IOException {
    Folders.copyContents(FORMAT_1, run);
  }

  @Test
  void aRunOfFormatOneOpensWholeAndGivesTheFiguresThatItWasStoredWith() throws IOException {
    List<Map<String, String>> stored = CsvFile.rows(run.resolve("summary.csv"));

    // Format 1's code took an overloaded point's failure share for exact.
    stored.forEach(
        row ->
            row.compute("lower_bounds", (_, was) -> was.replace("max_ms", "max_ms failure_share")));
    StoredRun opened = RunStore.open(run);
    Reports.write(run, opened, Analysis.of(opened));

    assertThat(opened.environment().format()).isEqualTo(1);
    assertThat(opened.noiseFloor()).isNotNull();
    assertThat(CsvFile.rows(run.resolve("summary.csv")))
        .isNotEmpty()
        .zipSatisfy(stored, (now, then) -> assertThat(now).containsAllEntriesOf(then));
  }

  @Test
  void aRunOfFormatTwoOpensWholeAndGivesTheFiguresThatItWasStoredWith(@TempDir Path copy)
      throws IOException {
    Folders.copyContents(FORMAT_1.resolveSibling("format-2"), copy);
    List<Map<String, String>> stored = CsvFile.rows(copy.resolve("summary.csv"));

    StoredRun opened = RunStore.open(copy);
    Reports.write(copy, opened, Analysis.of(opened));

    assertThat(opened.environment().format()).isEqualTo(2);
    assertThat(CsvFile.rows(copy.resolve("summary.csv")))
        .isNotEmpty()
        .zipSatisfy(stored, (now, then) -> assertThat(now).containsAllEntriesOf(then));
  }

  /**
   * In this run the compiler was at work, and the backend's spread moved the median of 12 requests.
   */
  @Test
  void aMedianThatMovedByChanceIsNotTakenForAColdService() {
    assertThat(Analysis.of(RunStore.open(run)).allValid()).isTrue();
  }

  @Test
  void aTrialThatIsCutShortIsNamed() throws IOException {
    byte[] whole = Files.readAllBytes(trial());
    Files.write(trial(), Arrays.copyOf(whole, whole.length / 2));

    assertRefused(trial() + ": it is cut short");
  }

  @Test
  void noChangedByteOfATrialGoesUnnoticed() throws IOException {
    byte[] whole = Files.readAllBytes(trial());
    var random = new SplittableRandom(1);
    for (int attempt = 0; attempt < 30; attempt++) {
      byte[] changed = whole.clone();
      // Past the header, some of whose bytes mean nothing.
      changed[random.nextInt(10, whole.length)] ^= (byte) random.nextInt(1, 256);
      Files.write(trial(), changed);

      assertRefused(trial() + ": it is ");
    }
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    Path environment = run.resolve(RunStore.ENVIRONMENT);
    Files.writeString(environment, "{\"format\": 99}");

    assertRefused(environment + ": the run is in format 99");
  }

  @Test
  void aMissingFileIsNamed() throws IOException {
    Path trial = trial();
    Files.delete(trial);

    assertRefused(trial + ": it is missing");
  }

  @Test
  void aCopiedTrialIsNamedBesideItsOriginal() throws IOException {
    Path original = trial().getParent();
    Path copy = Files.createDirectory(original.resolveSibling(original.getFileName() + " copy"));
    Folders.copyContents(original, copy);

    assertRefused(original + " and " + copy + " both hold the trial of netty, repeat 1");
  }

  @Test
  void aRunIsNeverBegunOverAnother() throws IOException {
    StoredRun opened = RunStore.open(run);
    String before = Files.readString(run.resolve(RunStore.EXPERIMENT));
    var other = opened.experiment().resized(Duration.ofMinutes(7), 9);

    assertThatThrownBy(() -> new RunStore(run).begin(other, opened.environment()))
        .hasMessageContaining("never overwrites");
    assertThat(run.resolve(RunStore.EXPERIMENT)).hasContent(before);
  }

  @Test
  void theReferenceRunOpens() {
    assertThat(Analysis.of(RunStore.open(Path.of("../../results/reference/default"))).complete())
        .isTrue();
  }

  private Path trial() throws IOException {
    try (Stream<Path> files = Files.walk(run)) {
      return files
          .filter(file -> file.endsWith("trial.json.gz"))
          .sorted()
          .findFirst()
          .orElseThrow();
    }
  }

  private void assertRefused(String start) {
    assertThatThrownBy(() -> RunStore.open(run))
        .isInstanceOf(BadInput.class)
        .hasMessageStartingWith(start);
  }
}

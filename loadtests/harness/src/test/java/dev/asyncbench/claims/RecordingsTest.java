package dev.asyncbench.claims;

import static dev.asyncbench.claims.SampleClaim.AHEAD;
import static dev.asyncbench.claims.SampleClaim.TIED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.store.RunStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A folder that is added to: no recording replaces another. */
class RecordingsTest {
  private static final String TEXT = SampleClaim.text("sample", TIED, AHEAD);
  private static final int POOL_THAT_FALLS_BEHIND = 200;
  private static final int POOL_THAT_KEEPS_UP = 2000;

  private final Catalogue catalogue = new Catalogue(CatalogueTest.BUILT_IN);
  @TempDir Path sources;
  @TempDir Path directory;
  private ClaimsFolder folder;

  @Test
  void aSecondRecordingThatDisagreesLeavesTheClaimOpen() throws IOException {
    record(TEXT, POOL_THAT_KEEPS_UP);
    assertThat(row()).isEqualTo("sample,refuted,refuted,");

    record(TEXT, POOL_THAT_FALLS_BEHIND);

    assertThat(row()).isEqualTo("sample,inconclusive,inconclusive,");
    assertThat(directory.resolve("report.md"))
        .content()
        .containsSubsequence("disagree: refuted, then holds", "Refuted.", "Holds.");
  }

  @Test
  void otherSeedsAndRepeatsAreTheSameTest() throws IOException {
    record(TEXT, POOL_THAT_KEEPS_UP);
    record(TEXT + "seed: 9\nrepeats: 4\n", POOL_THAT_FALLS_BEHIND);

    assertThat(row()).isEqualTo("sample,inconclusive,inconclusive,");
  }

  @Test
  void aMovedBoundIsANewTestAndTheOldVerdictStaysInSight() throws IOException {
    record(TEXT, POOL_THAT_KEEPS_UP);
    record(TEXT.replace("above: 1.3", "above: 0.5"), POOL_THAT_KEEPS_UP);

    assertThat(row()).isEqualTo("sample,holds,holds,");
    assertThat(directory.resolve("report.md"))
        .content()
        .contains("An earlier version of the test: refuted");
  }

  @Test
  void newWordingNeedsNoNewRecording() throws IOException {
    record(TEXT, POOL_THAT_FALLS_BEHIND);
    Claim advised =
        SampleClaim.read(
            sources,
            TEXT.replace(
                "  criterion:", "  advice: { holds: Go async., refuted: Stay. }\n  criterion:"));

    folder = folder.with(List.of(advised), catalogue, false);

    assertThat(folder.entries()).hasSize(1);
    assertThat(folder.judge().claims().getFirst().advice()).isEqualTo("Go async.");
  }

  @Test
  void aCountMustMeetItsBoundInEveryRunAndGetsNoInterval() throws IOException {
    folder =
        ClaimsFolder.create(
            directory, catalogue.selectForms(List.of("fake-async-read"), List.of()), catalogue);
    assertThat(row()).isEqualTo("fake-async-read,not measured,,");

    storeCounts(8, 8, 8);
    assertThat(row()).isEqualTo("fake-async-read,holds,,holds");
    assertThat(folder.judge().text()).contains("8 (in each of 3 runs)");
    assertThat(folder.judge().json()).doesNotContain("\"low\"", "\"high\"");
    storeCounts(8, 7, 8);
    assertThat(row()).isEqualTo("fake-async-read,inconclusive,,inconclusive");
    storeCounts(0, 7, 0);
    assertThat(row()).isEqualTo("fake-async-read,refuted,,refuted");
  }

  private void storeCounts(int... reads) throws IOException {
    for (int i = 0; i < reads.length; i++) {
      Files.writeString(
          Forks.file(directory.resolve("fake-async-read.dotnet"), i + 1),
          "{\"inherited\": {\"blocking_reads_on_pool\": %d}, \"overridden\": {\"blocking_reads_on_pool\": 0, \"bytes_read\": 8}}"
              .formatted(reads[i]));
    }
  }

  private void record(String text, int poolThreads) throws IOException {
    List<Claim> claims = List.of(SampleClaim.read(sources, text));
    folder =
        folder == null
            ? ClaimsFolder.create(directory, claims, catalogue)
            : folder.with(claims, catalogue, true);
    Path stored = folder.folderOf(folder.entries().getLast());
    // The data come from another pool than the file's, which stands for a machine that behaves
    // otherwise.
    String experiment = Files.readString(stored.resolve(RunStore.EXPERIMENT));
    SampleClaim.store(SampleClaim.run(poolThreads).named("sample", "").build(), stored);
    Files.writeString(stored.resolve(RunStore.EXPERIMENT), experiment);
  }

  private String row() throws IOException {
    ClaimsFolder.open(directory).rebuild();
    return Files.readAllLines(directory.resolve("verdicts.csv")).getLast();
  }
}

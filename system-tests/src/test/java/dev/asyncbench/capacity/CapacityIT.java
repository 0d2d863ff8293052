package dev.asyncbench.capacity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.asyncbench.cli.Cli;
import dev.asyncbench.cli.SpoiledRun;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.CsvFile;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junitpioneer.jupiter.RetryingTest;

class CapacityIT {
  @TempDir Path folder;

  @RetryingTest(maxAttempts = SpoiledRun.ATTEMPTS, onExceptions = SpoiledRun.class)
  void aSearchThatIsStoppedAndResumedFindsAPoolsCeiling() throws IOException {
    Files.writeString(
        folder.resolve("e.yaml"),
        """
        name: small
        backends:
          db: { latency: 400ms }
        workload:
          call: db
        services:
          pool: { model: pool, threads: 200 }
        load: { rates: [500], arrivals: even, duration: 1s, warmup: 2s, timeout: 5s }
        """);
    Path out = folder.resolve("out");
    try (Cli first =
        Cli.start(folder, "capacity", "e.yaml", "--p99", "2s", "--repeats", "1", "--out", "out")) {
      await()
          .atMost(Duration.ofMinutes(10))
          .until(() -> first.err().contains("confirming") || !first.handle().isAlive());
      if (!first.err().contains("confirming")) {
        first.assertValid();
      }
      first.handle().destroy();
      assertThat(first.status()).isNotZero();
      assertThat(first.err()).contains("asyncbench resume out");
    }
    assertThat(Capacities.open(out).complete()).isFalse();
    Trial search = RunStore.openSearch(out).trials().getFirst();
    assertThat(search.levels()).hasSizeGreaterThan(1);

    try (Cli resumed = Cli.run(folder, "resume", "out", "--json")) {
      resumed.assertValid();
      assertThat(resumed.out()).isEqualTo(Capacities.open(out).json());
      Map<String, String> row = CsvFile.rows(out.resolve("capacity.csv")).getFirst();
      double rate = Double.parseDouble(row.get("capacity_rps"));
      if (rate < 300 && row.get("at_least").equals("true")) {
        // Invalid probes kept the search from the ceiling, as it says.
        SpoiledRun.assertValid(3, resumed.err() + row.get("limited_by"));
      }
      assertThat(row).containsEntry("confirmed", "true");
      assertThat(rate).isBetween(300.0, 499.0);
      if (row.get("at_least").equals("false")) {
        assertThat(row.get("limited_by")).isIn("threads", "cpu", "overload");
      }
    }
    assertThat(out.resolve("report.html")).isNotEmptyFile();
    List<Trial> trials = RunStore.openSearch(out).trials();
    assertThat(trials).hasSize(2).first().returns(search.started(), Trial::started);
    LevelData sustained = trials.getLast().levels().getLast();
    assertThat(sustained.window()).isGreaterThanOrEqualTo(Duration.ofSeconds(8));
    // Even arrivals put the same number, give or take one, in every slice.
    assertThat(sustained.client().slices().stream().map(LoadResult.Slice::due).distinct())
        .hasSizeGreaterThan(5);
  }
}

package dev.asyncbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.store.CsvFile;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junitpioneer.jupiter.RetryingTest;

/** Sweeps and sizing through real processes, each stopped part of the way and resumed. */
class DecidingIT {
  @TempDir Path folder;

  @Test
  void aSweepRunsEachCombinationOnceAndGivesOneReport() throws IOException {
    Files.writeString(
        folder.resolve("e.yaml"),
        """
        backends: { db: { latency: 1ms } }
        workload: { call: db }
        services: { pool: { model: pool } }
        load: { rates: 20, arrivals: even, duration: 1s, warmup: 0s }
        repeats: 1
        vary: { backends.db.latency: [100ms, 300ms] }
        """);
    stopAt("Combination 2 of 2", "run", "e.yaml", "--out", "out");
    Trial first = RunStore.open(folder.resolve("out/001")).trials().getFirst();

    try (Cli resumed = Cli.run(folder, "resume", "out")) {
      assertThat(resumed.status()).as(resumed.err()).isIn(0, ExitStatus.INVALID);
    }
    List<Map<String, String>> rows = CsvFile.rows(folder.resolve("out/sweep.csv"));
    assertThat(rows)
        .map(row -> row.get("backends.db.latency") + " " + row.get("ok"))
        .containsExactly("100ms 20", "300ms 20");
    assertThat(Double.parseDouble(rows.getLast().get("p50_ms"))).isGreaterThan(299);
    assertThat(RunStore.open(folder.resolve("out/001")).trials())
        .map(Trial::started)
        .containsExactly(first.started());
    assertThat(folder.resolve("out/report.html")).content().contains("data-chart");
  }

  /** Little's law gives 400 a second times 0.4 s, or 160 threads. */
  @RetryingTest(maxAttempts = SpoiledRun.ATTEMPTS, onExceptions = SpoiledRun.class)
  void sizeConfirmsAPoolJustOverLittlesLaw() throws IOException {
    Files.writeString(
        folder.resolve("e.yaml"),
        """
        backends: { db: { latency: 400ms } }
        workload: { call: db }
        services: { pool: { model: pool }, netty: { model: netty } }
        load: { rates: 400, warmup: 1s, duration: 1s }
        goal: { p99: 2s }
        """);
    stopAt("Confirming", "size", "e.yaml", "--vary", "services.pool.threads", "--out", "out");

    try (Cli resumed = Cli.run(folder, "resume", "out")) {
      resumed.assertValid();
      assertThat(resumed.err()).doesNotContain("Probing");
      Map<String, String> row = CsvFile.rows(folder.resolve("out/size.csv")).getFirst();
      assertThat(row)
          .containsEntry("service", "pool")
          .containsEntry("key", "services.pool.threads")
          .containsEntry("theory", "161");
      assertThat(Integer.parseInt(row.get("value")))
          .isBetween(161, row.get("at_most").equals("true") ? 1_000_000 : 220);
    }
  }

  private void stopAt(String progress, String... command) throws IOException {
    try (Cli cli = Cli.start(folder, command)) {
      cli.awaitProgress(progress);
      cli.handle().destroy();
      assertThat(cli.status()).isNotZero();
      assertThat(cli.err()).contains("asyncbench resume out");
    }
  }
}

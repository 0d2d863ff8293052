package dev.asyncbench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.store.CsvFile;
import dev.asyncbench.store.RunStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junitpioneer.jupiter.RetryingTest;

/** Windows that change over time, through real processes. */
class BadDayIT {
  @TempDir Path folder;

  /** The pool serves 40 a second, so the surge leaves 80 waiting, which take 4 s to clear. */
  @RetryingTest(maxAttempts = SpoiledRun.ATTEMPTS, onExceptions = SpoiledRun.class)
  void aSurgeLeavesAPoolTheBacklogAndRecoveryOfArithmetic() throws IOException {
    try (Cli run =
        run(
            """
            backends: { slow: { latency: 500ms } }
            workload: { call: slow }
            services: { pool: { model: pool, threads: 20 } }
            load: { rates: 20, arrivals: even, duration: 10s, warmup: 2s, surges: { from: 2s, for: 2s, times: 4 } }
            repeats: 1
            """)) {
      run.assertValid();
      assertThat(run.out()).contains("surges to 4 times the level", "pool recovered");
    }

    assertThat(column("offered"))
        .containsExactly(20.0, 20.0, 80.0, 80.0, 20.0, 20.0, 20.0, 20.0, 20.0, 20.0);
    assertThat(column("in_flight").get(3)).isCloseTo(80 + 20, withinPercentage(25));
    assertThat(figure("pool", "recovery_s")).isCloseTo(4, withinPercentage(40));
    assertThat(figure("pool", "thread_wait_ms")).isGreaterThan(500);
    assertThat(figure("pool", "calls_per_request")).isOne();
    assertThat(CsvFile.rows(folder.resolve("run/summary.csv")).getFirst())
        .containsEntry("recovered", "true")
        .containsEntry("overloaded", "false");
  }

  /** Counts hold whether or not a cold JVM makes the harness late. */
  @Test
  void aColdServiceIsNewAtEachLevelAndEveryRetryIsCounted() throws IOException {
    Files.writeString(folder.resolve("curve.csv"), "time,rate\n10:00,0\n10:01,7\n10:02,7\n");
    try (Cli run =
        run(
            """
            backends: { broken: { latency: 200ms, errors: 100% } }
            workload: { retry: { attempts: 2, do: { call: broken } } }
            services: { netty: { model: netty } }
            load:
              rates: [10, 20]
              arrivals: even
              start: cold
              shape: { file: curve.csv, speed: 60 }
              client: { retries: 2, connections: each }
            repeats: 1
            """)) {
      assertThat(run.status()).as(run.err()).isIn(0, ExitStatus.INVALID);
      assertThat(run.out()).doesNotContain("counts-differ", "not-warm", "lead-in");
    }

    assertThat(column("offered")).containsExactly(5.0, 10.0, 10.0, 20.0);
    assertThat(figure("netty", "calls_per_request")).isEqualTo(6);
    assertThat(figure("netty", "client_retries")).isEqualTo(30);
    assertThat(RunStore.open(folder.resolve("run")).trials().getFirst().levels())
        .allSatisfy(
            level -> assertThat(level.service().opened().get(Meters.SERVER_REQUESTS)).hasValue(0));
  }

  private Cli run(String experiment) throws IOException {
    Files.writeString(folder.resolve("e.yaml"), experiment);
    return Cli.run(folder, "run", "e.yaml", "--out", "run");
  }

  private double figure(String service, String column) throws IOException {
    return Traces.figure(folder.resolve("run"), service, "all", column);
  }

  private List<Double> column(String name) throws IOException {
    return CsvFile.rows(folder.resolve("run/timeline.csv")).stream()
        .map(row -> Double.valueOf(row.get(name)))
        .toList();
  }
}

package dev.asyncbench.capacity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.cli.Cli;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.CsvFile;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CapacityIT {
  @TempDir Path folder;

  @Test
  void searchesAPoolThroughRealProcesses() throws IOException {
    Files.writeString(
        folder.resolve("e.yaml"),
        """
        name: small
        backends:
          db: { latency: 100ms }
        workload:
          call: db
        services:
          pool: { model: pool, threads: 50 }
        load: { rates: [500], arrivals: even, duration: 1s, warmup: 2s, timeout: 5s }
        """);
    try (Cli cli =
        Cli.run(
            folder,
            "capacity",
            "e.yaml",
            "--p99",
            "2s",
            "--repeats",
            "1",
            "--out",
            "out",
            "--json")) {
      Path out = folder.resolve("out");
      assertThat(cli.status()).as(cli.err()).isIn(0, 3);
      assertThat(cli.out()).isEqualTo(Capacities.open(out).json());
      assertThat(out.resolve("report.html")).isNotEmptyFile();
      assertThat(RunStore.openSearch(out).trials().getFirst().levels())
          .hasSizeGreaterThan(1)
          .allSatisfy(level -> assertThat(level.client().total().ok()).isGreaterThanOrEqualTo(500));
      Map<String, String> row = CsvFile.rows(out.resolve("capacity.csv")).getFirst();
      List<String> problems =
          Stream.concat(
                  Stream.of(Problem.Kind.values()).map(Problem.Kind::key),
                  Stream.of("unknown", "undecided"))
              .toList();
      // A noisy machine may spoil any probe. The search must then say so, and never claim too much.
      if (cli.status() == 3) {
        assertThat(row.get("confirmed")).isEqualTo("false");
        assertThat(row.get("limited_by")).isIn(problems);
        return;
      }
      assertThat(row.get("confirmed")).isEqualTo("true");
      List<Trial> trials = RunStore.openSearch(out).trials();
      assertThat(trials).hasSize(2);
      LevelData sustained = trials.getLast().levels().getLast();
      assertThat(sustained.window()).isGreaterThanOrEqualTo(Duration.ofSeconds(8));
      // Even arrivals put the same number, give or take one, in every slice.
      assertThat(sustained.client().slices().stream().map(LoadResult.Slice::due).distinct())
          .hasSizeGreaterThan(5);
      if (row.get("at_least").equals("true")) {
        assertThat(Double.parseDouble(row.get("capacity_rps"))).isLessThan(500);
        assertThat(row.get("limited_by")).isIn(problems);
      } else {
        assertThat(Double.parseDouble(row.get("capacity_rps"))).isBetween(300.0, 499.0);
        assertThat(row.get("limited_by")).isIn("threads", "cpu", "overload");
      }
    }
  }
}

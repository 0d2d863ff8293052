package dev.asyncbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.experiment.ExperimentWriter;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.CsvFile;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junitpioneer.jupiter.RetryingTest;

class RerunIT {
  @TempDir Path folder;

  /** The original is simulated, so the real run is also held to a queue's arithmetic. */
  @RetryingTest(maxAttempts = SpoiledRun.ATTEMPTS, onExceptions = SpoiledRun.class)
  void anOverloadedPoolIsReproducedWithTheSameSeed() throws IOException {
    StoredRun original =
        SimulatedRun.of(SimulatedService.pool("pool", 20))
            .levels(80)
            .window(Duration.ofSeconds(2))
            .repeats(1)
            .build();
    var store = new RunStore(folder.resolve("first"));
    store.begin(original.experiment(), original.environment());
    store.save(original.trials().getFirst(), Map.of());
    Path file = folder.resolve("first").resolve(RunStore.EXPERIMENT);
    ExperimentWriter.write(
        ExperimentReader.read(file, List.of("load.warmup=2s")), file.getParent());

    try (Cli rerun = Cli.run(folder, "rerun", "first", "--out", "second")) {
      rerun.assertValid();
      assertThat(rerun.out())
          .contains("replayed the original's seed", "Reproduced: 1 of 1 finding")
          .containsPattern("reproduced +pool at 80 requests a second is overloaded");
    }
    assertThat(RunStore.open(folder.resolve("second")).experiment())
        .isEqualTo(RunStore.open(folder.resolve("first")).experiment());
    assertThat(CsvFile.rows(folder.resolve("second/summary.csv")).getFirst())
        .containsEntry("scheduled", "160")
        .containsEntry("bottleneck", "threads");
  }
}

package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.experiment.Secrets;
import dev.asyncbench.machine.MachineLock;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.placement.LocalPlacement;
import dev.asyncbench.placement.Placement;
import dev.asyncbench.store.LevelData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HighRateIT {
  @TempDir Path folder;

  @Test
  void aServiceIsLedUpToAHighRateAndNotCollectedUntilTheWindowHasClosed() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("e.yaml"),
            """
            backends:
              slow: { latency: 500ms }
            workload: { call: slow }
            services:
              netty: { model: netty }
            load: { rates: 1100, duration: 1s, warmup: 0s }
            """);
    Experiment experiment = ExperimentReader.read(file, List.of());
    var secrets = new Secrets(Map.of());
    try (MachineLock _ = MachineLock.acquire(_ -> {});
        Placement placement = new LocalPlacement(Installation.find(), secrets);
        Rig rig = Rigs.start(experiment, placement, secrets);
        var trial = Rigs.trial(rig, experiment.baseline())) {
      LevelData level = trial.measure(Rigs.firstLevel(experiment));

      assertThat(level.service().before().get(Meters.SERVER_REQUESTS).orElse(0))
          .as("answered before the level, with no warm-up: at least one round of half a second")
          .isGreaterThanOrEqualTo(550);
      assertThat(level.service().closed().get(Meters.HEAP_LIVE)).isEmpty();
      assertThat(level.census().get(Meters.HEAP_LIVE).orElse(0)).isPositive();
      assertThat(level.census().get(Meters.IN_FLIGHT).orElse(0))
          .as("held during the snapshot, of about 550")
          .isGreaterThan(55);
    }
  }
}

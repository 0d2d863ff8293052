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

/** What one level leaves in a service never reaches the next. */
class DrainIT {
  @TempDir Path folder;

  @Test
  void abandonedWorkIsFinishedAndADeadlockedServiceIsReplaced() throws Exception {
    Experiment experiment =
        ExperimentReader.read(
            Files.writeString(
                folder.resolve("e.yaml"),
                """
                backends: { slow: { latency: 200ms } }
                workload: { call: slow }
                services:
                  pool: { model: pool, threads: 2 }
                  deadlocks: { model: sync-over-async, threads: 4 }
                load: { rates: [2, 100], arrivals: even, duration: 1s, timeout: 1s, warmup: 0s }
                """));
    List<Level> levels = Level.listedIn(experiment.load());
    var secrets = new Secrets(Map.of());
    try (MachineLock _ = MachineLock.acquire(_ -> {});
        Placement placement = new LocalPlacement(Installation.find(), secrets);
        Rig rig = Rigs.start(experiment, placement, secrets)) {
      try (RunningTrial pool = Rigs.trial(rig, experiment.service("pool"))) {
        LevelData flooded = pool.measure(levels.getLast());

        // It answers 10 a second, so at its own pace these would take it a further 15 s.
        assertThat(flooded.service().closed().get(Meters.IN_FLIGHT).orElseThrow())
            .isGreaterThan(150);
        assertThat(flooded.ending()).isEqualTo(LevelData.Ending.DRAINED);
        assertThat(flooded.service().after().get(Meters.IN_FLIGHT)).hasValue(0);
        assertThat(flooded.service().inLevel(Meters.SERVER_REQUESTS)).hasValue(200);
      }
      try (RunningTrial deadlocks = Rigs.trial(rig, experiment.service("deadlocks"))) {
        assertThat(deadlocks.measure(levels.getLast()).ending()).isEqualTo(LevelData.Ending.STUCK);

        LevelData next = deadlocks.measure(levels.getFirst());

        assertThat(next.service().before().get(Meters.IN_FLIGHT)).hasValue(0);
        assertThat(next.ending()).isEqualTo(LevelData.Ending.DRAINED);
      }
    }
  }
}

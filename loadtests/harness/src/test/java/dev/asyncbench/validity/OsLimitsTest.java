package dev.asyncbench.validity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Levels;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OsLimitsTest {
  private final Scenario scenario = new Scenario();

  @ParameterizedTest
  @CsvSource({"DOTNET_BLOCKING, 900, false", "DOTNET_BLOCKING, 2, true", "POOL, 900, true"})
  void droppedConnectionsAreTheKernelsLimitUnlessAStarvedPoolStoppedAccepting(
      Model model, double queued, boolean problem) {
    var service =
        new Service(
            "it",
            new Service.BuiltIn(ModelSettings.defaults(model)),
            scenario.experiment().baseline().routes());
    var evidence =
        Evidence.of(scenario.experiment().with(List.of(service)), service, dropping(queued), null);

    assertThat(OsLimits.check(evidence).isPresent()).isEqualTo(problem);
  }

  private LevelData dropping(double queued) {
    LevelData level = scenario.level(1, 1);
    var before = new Readings(Map.of(ProcessMeters.LISTEN_DROPS, 0.0));
    var after = new Readings(Map.of(ProcessMeters.LISTEN_DROPS, 50.0));
    var pool = new Readings(Map.of(Meters.POOL_SIZE, 10.0, Meters.POOL_QUEUED, queued));
    return Levels.withTimeline(
        Levels.withReadings(level, new RoleReadings(before, before, after, after), level.backend()),
        List.of(new LevelData.Tick(1, pool)));
  }
}

package dev.asyncbench.profile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Levels;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ProfilesTest {
  @Test
  void theWindowIsFoundFromTheReadingAtItsStartHoweverLongTheRampUpWas() {
    LevelData made =
        SimulatedRun.of(SimulatedService.async("a"))
            .levels(5)
            .repeats(1)
            .build()
            .trials()
            .getFirst()
            .levels()
            .getFirst();
    Instant earliest = Instant.now();
    var anHourAgo = new Readings(Map.of(ProcessMeters.CLOCK, System.nanoTime() / 1e9 - 3600));
    var level =
        Levels.withGenerator(
            made, new RoleReadings(Readings.NONE, anHourAgo, Readings.NONE, Readings.NONE));

    assertThat(Profiles.windowOpened(level).plusSeconds(3600))
        .isBetween(earliest.minusSeconds(10), Instant.now().plusSeconds(10));
  }
}

package dev.asyncbench.validity;

import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.pool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Levels;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.store.StoredRun;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where some requests are quick and others slow, the median jumps between the two by chance. */
class MixedLatencyTest {
  private static final int TRIALS = 300;

  @ParameterizedTest
  @CsvSource({"0.5, 60", "0.4, 60", "0.6, 60", "0.3, 20", "0.5, 200"})
  void aSteadyMixIsNeitherColdNorOverloaded(double slowShare, double rate) {
    List<Evidence> trials = trials(async("a").mixed(slowShare, 20), rate);

    long cold = trials.stream().filter(trial -> WarmupCheck.check(trial).isPresent()).count();
    long overloaded = trials.stream().filter(Overload::seen).count();
    assertThat(Math.max(cold, overloaded))
        .as("%d called cold and %d overloaded", cold, overloaded)
        .isLessThanOrEqualTo(TRIALS / 100);
  }

  @Test
  void aMedianThatReallyFallsIsCold() {
    assertThat(trials(async("a").warming(0.3), 60))
        .allMatch(trial -> WarmupCheck.check(trial).isPresent());
  }

  @Test
  void aPoolPastItsCeilingIsOverloadedEvenAtALowRate() {
    assertThat(trials(pool("a", 2), 60)).allMatch(Overload::seen);
  }

  private static List<Evidence> trials(SimulatedService service, double rate) {
    StoredRun run =
        SimulatedRun.of(service.edited(MixedLatencyTest::stillCompiling))
            .latency(Duration.ofMillis(100))
            .window(Duration.ofSeconds(2))
            .levels(rate)
            .repeats(TRIALS)
            .build();
    return run.trials().stream()
        .map(trial -> trial.levels().getFirst())
        .map(level -> Evidence.of(run.experiment(), run.experiment().baseline(), level, null))
        .toList();
  }

  private static LevelData stillCompiling(LevelData level) {
    RoleReadings was = level.service();
    Readings closed =
        was.closed().with(new Readings(Map.of(ProcessMeters.COMPILER_CPU_SECONDS, 0.2)));
    return Levels.withReadings(
        level, new RoleReadings(was.before(), was.opened(), closed, was.after()), level.backend());
  }
}

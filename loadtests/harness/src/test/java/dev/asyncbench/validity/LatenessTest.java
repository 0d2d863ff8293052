package dev.asyncbench.validity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Levels;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.simulator.HarnessDelay;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LatenessTest {
  private final Scenario scenario = new Scenario();

  @ParameterizedTest
  @CsvSource({"GENERATOR_PAUSED, GENERATOR_LATE", "BACKEND_PAUSED, BACKEND_LATE"})
  void aPauseSpoilsAClosedLoopThoughNoRequestIsLate(HarnessDelay.Kind pause, Problem.Kind kind) {
    scenario.closed = true;
    scenario.trouble = pause;
    scenario.pauseFrom = 1;
    scenario.pause = 1.5;

    assertThat(problems(level())).containsExactly(kind);
  }

  @Test
  void aFullGeneratorSpoilsAClosedLoop() {
    scenario.closed = true;

    assertThat(problems(Levels.withGenerator(level(), busyFor(0.98))))
        .containsExactly(Problem.Kind.GENERATOR_LATE);
    assertThat(problems(Levels.withGenerator(level(), busyFor(0.5)))).isEmpty();
  }

  @Test
  void usersWhoFillTheGeneratorOnADeadServiceLeaveItsCrashAFinding() {
    scenario.closed = true;
    LevelData was = Levels.withGenerator(level(), busyFor(0.98));

    assertThat(problems(Levels.withEnding(was, LevelData.Ending.CRASHED))).isEmpty();
  }

  @Test
  void aShortPauseWithholdsTheFarTailAndLeavesTheRest() {
    scenario.meanTime = 0.02;
    scenario.places = 40;
    scenario.window = 20;
    scenario.pauseFrom = 5;
    scenario.pause = 0.08;
    Point calm = KnownTruthTest.analyse(scenario, 1).getFirst();
    scenario.trouble = HarnessDelay.Kind.GENERATOR_PAUSED;

    Point paused = KnownTruthTest.analyse(scenario, 1).getFirst();

    assertThat(calm.measurement().figures()).containsKeys(Figure.P999, Figure.MAX);
    assertThat(paused.valid()).isTrue();
    assertThat(paused.measurement().figures())
        .containsKey(Figure.P99)
        .doesNotContainKeys(Figure.P999, Figure.MAX);
  }

  /** The queue makes the measured latency long, and would excuse any delay beside it. */
  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1.5})
  void aBackendIsHeldToItsOwnLatency(double load) {
    scenario.meanTime = 0.02;
    scenario.places = 1;
    scenario.load = load;

    assertThat(problems(withBackendLateBy(0.022))).containsExactly(Problem.Kind.BACKEND_LATE);
    assertThat(problems(withBackendLateBy(0.002))).isEmpty();
  }

  @Test
  void aSlowRouteDoesNotExcuseADelayToAQuickOne() {
    scenario.meanTime = 2;
    scenario.places = 200;
    scenario.trouble = HarnessDelay.Kind.GENERATOR_ALWAYS_LATE;
    scenario.pause = 0.03;
    assertThat(problems(level())).isEmpty();

    scenario.mix = Scenario.Mix.ONE_ROUTE_QUEUES;

    assertThat(problems(level())).containsExactly(Problem.Kind.GENERATOR_LATE);
  }

  @Test
  void aBackendsPauseIsWeighedOnARouteThatOutlastsOneCall() {
    scenario.mix = Scenario.Mix.ONE_ROUTE_QUEUES;
    scenario.meanTime = 0.005;
    scenario.places = 5;
    scenario.load = 1.25;
    scenario.window = 8;
    assertThat(problems(level())).isEmpty();

    scenario.trouble = HarnessDelay.Kind.BACKEND_PAUSED;
    scenario.pauseFrom = 3.23;
    scenario.pause = 0.08;

    assertThat(problems(level())).containsExactly(Problem.Kind.BACKEND_LATE);
  }

  @Test
  void aBackendsDelayIsNotWeighedOnARouteThatIsTooQuickToCallIt() {
    scenario.mix = Scenario.Mix.ONE_ROUTE_QUEUES;
    scenario.meanTime = 0.5;
    scenario.places = 100;

    assertThat(problems(withBackendLateBy(0.02))).isEmpty();
    assertThat(problems(withBackendLateBy(0.03))).containsExactly(Problem.Kind.BACKEND_LATE);
  }

  private LevelData withBackendLateBy(double seconds) {
    var closed = new Readings(Map.of(Meters.BACKEND_LATENESS + Meters.P99, seconds));
    return Levels.withReadings(
        level(),
        RoleReadings.NONE,
        new RoleReadings(Readings.NONE, Readings.NONE, closed, Readings.NONE));
  }

  private static RoleReadings busyFor(double share) {
    return new RoleReadings(
        Readings.NONE,
        new Readings(Map.of(ProcessMeters.CLOCK, 0.0, ProcessMeters.CPU_SECONDS, 0.0)),
        new Readings(
            Map.of(
                ProcessMeters.CLOCK,
                1.0,
                ProcessMeters.CPU_SECONDS,
                share,
                ProcessMeters.CPU_COUNT,
                1.0)),
        Readings.NONE);
  }

  private LevelData level() {
    return scenario.measure(1);
  }

  private List<Problem.Kind> problems(LevelData level) {
    return scenario.assess(level).problems().stream().map(Problem::kind).toList();
  }
}

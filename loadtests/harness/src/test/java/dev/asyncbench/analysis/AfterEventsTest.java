package dev.asyncbench.analysis;

import static dev.asyncbench.simulator.SimulatedService.program;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.GoalVerdict.Reason;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.ServiceGoal;
import dev.asyncbench.report.Conclusion;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.workload.Fault;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Recovered means that the service does again what it did before. */
class AfterEventsTest {
  @ParameterizedTest
  @CsvSource({"0.015, 0", "0, 0.04"})
  void slightDamageThatLastsIsNoRecovery(double failures, double delays) {
    for (int seed = 1; seed <= 10; seed++) {
      Results results =
          afterErrors(program("a").damaged(failures, delays))
              .goal(goal(250, 2))
              .seed(seed)
              .analyse();

      assertThat(results.points().getFirst().recovered()).as("seed %d", seed).contains(false);
      assertThat(reason(results)).isEqualTo(Reason.NOT_RECOVERED);
    }
    assertThat(reason(afterErrors(program("a")).goal(goal(250, 2)).analyse()))
        .isEqualTo(Reason.MET);
  }

  @Test
  void aGoalMustHoldAfterRecoveryToo() {
    Results results = afterErrors(program("a").damaged(0.003, 0)).goal(goal(250, 2)).analyse();

    assertThat(Recommendation.of(results).orElseThrow().verdicts().getFirst().found())
        .contains(Reason.WORSE_AFTERWARDS);
  }

  @Test
  void usersWhoHangHaveNotRecovered() {
    Function<SimulatedService, Point> point =
        service -> afterErrors(service).closedLoop().levels(100).analyse().points().getFirst();

    assertThat(point.apply(program("a").forgetful()).recovered()).contains(false);
    assertThat(point.apply(program("a")).estimate(Figure.RECOVERY).orElseThrow().value())
        .isLessThan(1);
  }

  /**
   * 325 a second at most. The first surge leaves 425 requests, which take 425 / 75 = 5.7 s to
   * clear.
   */
  @ParameterizedTest
  @ValueSource(doubles = {7, 11})
  void aTrivialLaterSurgeDoesNotHideTheRecoveryFromTheFirst(double later) {
    Results results =
        surged(130).surge(3, 1, 3).surge(later, 0.5, 1.05).goal(goal(250, 2)).analyse();

    assertThat(results.points().getFirst().estimate(Figure.RECOVERY).orElseThrow().value())
        .isBetween(4.5, 6.5);
    assertThat(reason(results)).isEqualTo(Reason.SLOW_RECOVERY);
  }

  @Test
  void aRouteTooRareForARecoveryTimeIsStillSaidToBeHit() {
    Results results =
        SimulatedRun.of(program("a").onlyOn("rare"))
            .routes("one", "two", "rare")
            .weighing("rare", 0.22)
            .latency(Duration.ofMillis(50))
            .levels(30)
            .window(Duration.ofSeconds(15))
            .fault(Fault.Kind.HANG, 1.5, 6)
            .analyse();

    assertThat(results.point("a", 30, "rare").orElseThrow().recovered()).isEmpty();
    assertThat(answer(results))
        .contains("The trouble showed on route rare")
        .doesNotContain("showed no clear effect");
  }

  @Test
  void aBacklogIsNoRetryStorm() {
    SimulatedService queuesAtTheBackend = program("a").serving(50).pilingUp(1);
    Results results =
        SimulatedRun.of(queuesAtTheBackend)
            .latency(Duration.ofMillis(400))
            .levels(80)
            .window(Duration.ofSeconds(9))
            .surge(2, 2, 6)
            .analyse();

    assertThat(answer(results)).contains("had not recovered", "a backlog").doesNotContain("storm");
  }

  private static SimulatedRun afterErrors(SimulatedService service) {
    return SimulatedRun.of(service)
        .latency(Duration.ofMillis(400))
        .levels(250)
        .window(Duration.ofSeconds(10))
        .fault(Fault.Kind.ERRORS, 3, 0.8);
  }

  private static SimulatedRun surged(int places) {
    return SimulatedRun.of(program("a").serving(places))
        .latency(Duration.ofMillis(400))
        .levels(250)
        .window(Duration.ofSeconds(15));
  }

  private static ServiceGoal goal(double at, int recoverySeconds) {
    return new ServiceGoal(
        at, Duration.ofMillis(600), Route.ALL, null, Duration.ofSeconds(recoverySeconds));
  }

  private static Reason reason(Results results) {
    return Recommendation.of(results).orElseThrow().verdicts().getFirst().reason();
  }

  private static String answer(Results results) {
    return String.join(" ", Conclusion.of(results));
  }
}

package dev.asyncbench.analysis;

import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.pool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.workload.Route;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecisionTest {
  private static final Results RESULTS =
      SimulatedRun.of(
              pool("pool", 200),
              pool("small", 150),
              async("netty"),
              async("noisy").noisy(0.1),
              async("shedding").slower(0.5).failing(0.05),
              async("spoilt").invalidAttempts(2))
          .levels(600)
          .analyse();

  @ParameterizedTest
  @CsvSource({
    "P99,        netty,    ,         ,      600,  HOLDS,     INTERVAL",
    "P99,        netty,    ,         ,      400,  FAILS,     INTERVAL",
    "P99,        netty,    ,         400,   450,  FAILS,     INTERVAL",
    "P50,        noisy,    ,         ,      500,  NOT_SHOWN, INTERVAL",
    "THROUGHPUT, netty,    pool,     1.3,   ,     HOLDS,     INTERVAL",
    "P99,        pool,     ,         1000,  ,     HOLDS,     INTERVAL",
    "P99,        pool,     ,         ,      600,  FAILS,     INTERVAL",
    "P99,        pool,     ,         ,      9000, NOT_SHOWN, ONLY_A_BOUND",
    "P99,        pool,     ,         9000,  ,     NOT_SHOWN, ONLY_A_BOUND",
    "P99,        netty,    pool,     ,      0.5,  HOLDS,     INTERVAL",
    "P99,        netty,    pool,     0.01,  ,     NOT_SHOWN, ONLY_A_BOUND",
    "P99,        small,    pool,     1.01,  ,     NOT_SHOWN, ONLY_A_BOUND",
    "P99,        shedding, ,         ,      600,  FAILS,     TOO_MANY_FAILURES",
    "P50,        netty,    shedding, 1.5,   ,     FAILS,     TOO_MANY_FAILURES",
    "P50,        netty,    shedding, ,      0.5,  NOT_SHOWN, TOO_MANY_FAILURES",
    "P50,        netty,    shedding, ,      3,    HOLDS,     INTERVAL",
    "THROUGHPUT, shedding, ,         500,   ,     HOLDS,     INTERVAL",
    "FAILED,     netty,    ,         ,      1,    HOLDS,     COUNT",
    "FAILED,     shedding, ,         ,      1,    FAILS,     COUNT",
    "P99,        spoilt,   ,         ,      600,  NOT_SHOWN, INVALID_POINT",
    "P99,        netty,    spoilt,   ,      2,    NOT_SHOWN, INVALID_POINT",
    "STALENESS,  netty,    ,         ,      600,  NOT_SHOWN, NOT_MEASURED",
  })
  void decidesByWhereTheIntervalLies(
      Figure metric,
      String of,
      String over,
      Double above,
      Double below,
      Outcome outcome,
      Decision.Reason reason) {
    Decision decision =
        RESULTS
            .decide(new Expectation(metric, of, over, null, Route.ONLY, above, below, 0.001))
            .getFirst();
    assertThat(decision.outcome()).isEqualTo(outcome);
    assertThat(decision.reason()).isEqualTo(reason);
  }

  @Test
  void aQuickRunSkipsWhatTwoTrialsCannotShow() {
    SimulatedRun run =
        SimulatedRun.of(async("a"))
            .levels(50, 100)
            .expect(new Expectation(Figure.P50, "a", null, null, Route.ALL, null, 600.0, 0.001));
    assertThat(run.analyse().expectationsHold()).isTrue();
    Results two = run.repeats(2).analyse();
    assertThat(two.expectationsHold()).isFalse();
    assertThat(two.decisions())
        .hasSize(2)
        .allMatch(each -> each.reason() == Decision.Reason.TOO_FEW_TRIALS);
    assertThat(run.quick().analyse().decisions()).isEmpty();
  }
}

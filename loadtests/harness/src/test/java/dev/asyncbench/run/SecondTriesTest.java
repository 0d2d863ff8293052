package dev.asyncbench.run;

import static dev.asyncbench.simulator.SimulatedService.async;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.machine.OtherProcess;
import dev.asyncbench.report.ResultsJson;
import dev.asyncbench.report.Trouble;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.Assessment;
import dev.asyncbench.validity.Problem;
import dev.asyncbench.validity.Stability;
import dev.asyncbench.workload.Route;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SecondTriesTest {
  private static final Level LEVEL =
      new Level(new LoadShape.Rate(50, LoadOrder.Arrivals.POISSON), Duration.ofSeconds(4));
  private static final List<OtherProcess> BUSY =
      List.of(new OtherProcess("cc\u001b[2J", 42, 1.9, false));
  private static final Observation VALID = seen(async("a"), 50);
  private static final Observation LATE = seen(async("a").invalidAttempts(2), 50);
  private static final Observation DISTURBED =
      seen(async("a").invalidAttempts(2).edited(level -> level.withOthers(BUSY)), 50);

  @Test
  void onlyTheSpoiledLevelIsMeasuredAgain() {
    Level higher = new Level(LEVEL.shape().steadyAt(60), LEVEL.window());
    var outcomes = List.of(LATE, VALID, seen(async("a"), 60)).iterator();
    List<String> measured = new ArrayList<>();

    new Levels.Listed(List.of(LEVEL, higher))
        .measureEach(
            (level, again) -> {
              measured.add(level.shape().level() + (again ? " again" : ""));
              return outcomes.next();
            },
            () -> true,
            false);

    assertThat(measured).containsExactly("50.0", "50.0 again", "60.0");
  }

  @Test
  void anOutsideCauseEarnsMoreTriesThanAnUnknownOne() {
    assertThat(tries(LEVEL, _ -> DISTURBED, true)).isEqualTo(5);
    assertThat(tries(LEVEL, _ -> LATE, true)).isEqualTo(3);
    assertThat(tries(LEVEL, made -> made < 2 ? DISTURBED : VALID, true)).isEqualTo(3);
  }

  @Test
  void thereIsNoneWithoutTimeOrForALevelThatAllowsNone() {
    assertThat(tries(LEVEL, _ -> DISTURBED, false)).isOne();
    assertThat(tries(LEVEL.once(), _ -> DISTURBED, true)).isOne();
  }

  @Test
  void aValidLevelIsNotMeasuredAgainForABadResultOrABusyMachine() {
    Observation bad =
        seen(SimulatedService.pool("a", 2).failing(0.2).edited(each -> each.withOthers(BUSY)), 50);

    assertThat(bad.assessment().overloaded()).isTrue();
    assertThat(tries(LEVEL, _ -> bad, true)).isOne();
  }

  @Test
  void aCompilerThatWokeAfterAWarmUpHadSettledEarnsOneMore() {
    var compiling = judged(List.of(), true);
    Trial warm = VALID.trial();
    var unsettled = new Trial.Warmup(Duration.ofSeconds(1), 100, false);
    var cold = new Trial("a", 1, 1, 1, warm.started(), unsettled, warm.levels());

    assertThat(tries(LEVEL, _ -> new Observation(warm, VALID.level(), compiling), true))
        .isEqualTo(2);
    assertThat(tries(LEVEL, _ -> new Observation(cold, VALID.level(), compiling), true)).isOne();
    assertThat(compiling.reasonsForAnotherTry()).containsExactly(Assessment.COMPILING);
  }

  @Test
  void aCompilerThatAFaultWokeEarnsNone() {
    var compiling = judged(List.of(), true);
    List<Boolean> again = new ArrayList<>();

    new Levels.Listed(List.of(LEVEL))
        .measureEach(
            (_, second) -> {
              again.add(second);
              return new Observation(VALID.trial(), VALID.level(), compiling);
            },
            () -> true,
            true);

    assertThat(again).containsExactly(false);
  }

  @ParameterizedTest
  @EnumSource(names = {"COUNTS_DIFFER", "OS_LIMIT"})
  void aProblemThatTheServiceMayHaveCausedEarnsNone(Problem.Kind kind) {
    var judged = judged(List.of(new Problem(kind, "", "", "")), false);

    assertThat(tries(LEVEL, _ -> new Observation(VALID.trial(), DISTURBED.level(), judged), true))
        .isOne();
  }

  @Test
  void aReplacedTryIsStoredAndReportedWithItsCauseAndDoesNotCount(@TempDir Path folder)
      throws IOException {
    StoredRun run = SimulatedRun.of(async("a")).levels(50).repeats(1).build();
    Trial good = run.trials().getFirst();
    var store = new RunStore(folder);
    store.begin(run.experiment(), run.environment());
    store.save(
        new Trial(
            "a", 1, 1, 1, good.started(), good.warmup(), good.levels(), List.of(DISTURBED.level())),
        Map.of());

    Results results = Analysis.of(RunStore.open(folder));

    assertThat(results.allValid()).isTrue();
    assertThat(results.points().getFirst().trials()).isOne();
    assertThat(Trouble.summary(results)).contains("spoiled and made again: 1");
    assertThat(Trouble.of(results))
        .singleElement()
        .satisfies(
            trouble -> {
              assertThat(trouble.counted()).isFalse();
              assertThat(trouble.problem().seen()).endsWith("'cc?[2J' (pid 42) 1.9 s");
            });
    assertThat(ResultsJson.render(results)).contains("\"replaced\"", "generator-late");
  }

  private static Assessment judged(List<Problem> problems, boolean compiling) {
    return new Assessment(
        problems,
        null,
        compiling,
        Map.of(Route.ALL, Stability.STEADY),
        Stability.STEADY,
        List.of(),
        0,
        List.of(),
        List.of());
  }

  private static int tries(Level level, IntFunction<Observation> outcome, boolean time) {
    int[] made = {0};
    new Levels.Listed(List.of(level))
        .measureEach((_, _) -> outcome.apply(made[0]++), () -> time, false);
    return made[0];
  }

  private static Observation seen(SimulatedService service, double rate) {
    Results results = SimulatedRun.of(service).levels(rate).repeats(1).analyse();
    return results.attempts().getFirst().levels().getFirst();
  }
}

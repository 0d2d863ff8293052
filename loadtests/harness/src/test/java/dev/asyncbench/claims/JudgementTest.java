package dev.asyncbench.claims;

import static dev.asyncbench.claims.SampleClaim.AHEAD;
import static dev.asyncbench.claims.SampleClaim.TIED;
import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.pool;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Decision.Reason;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Interval;
import dev.asyncbench.analysis.Judge;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.analysis.Reassessed;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.validity.NotMade;
import dev.asyncbench.workload.Route;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JudgementTest {
  private static final String QUICKER =
      "{ metric: p50, of: netty, over: pool, at: 200, below: 0.95 }";

  @TempDir Path directory;

  private Judgement judge(SimulatedRun run, String control, String... criterion)
      throws IOException {
    Claim claim = SampleClaim.read(directory, SampleClaim.text("sample", control, criterion));
    return Judgement.of(claim, new LoadMeasurements(run.analyse()), "");
  }

  @Test
  void theSameClaimHoldsForASmallPoolAndIsRefutedForALargeOne() throws IOException {
    Judgement small = judge(SampleClaim.run(200), TIED, AHEAD);
    assertThat(small.verdict()).isEqualTo(Verdict.HOLDS);
    assertThat(small.deciding().estimate().value()).isCloseTo(1.5, withinPercentage(5));
    assertThat(small.toSettle()).isEmpty();
    assertThat(judge(SampleClaim.run(2000), TIED, AHEAD).verdict()).isEqualTo(Verdict.REFUTED);
  }

  @Test
  void theChecksThatWereNotMadeStandBesideTheVerdict() throws IOException {
    Claim claim = SampleClaim.read(directory, SampleClaim.text("sample", TIED, AHEAD));
    var check = new NotMade("it was warm", "its compiler cannot be seen");
    Results results =
        Reassessed.lacking(
            SampleClaim.run(200).analyse(), "pool", false, List.of(), List.of(check));
    Judgement judgement = Judgement.of(claim, new LoadMeasurements(results), "");
    assertThat(ClaimSection.of(ClaimResult.of(List.of(judgement)).getFirst()).toString())
        .contains("Checks not made", "For pool: whether it was warm");
  }

  @Test
  void oneMissedCheckRefutesAndDecides() throws IOException {
    Judgement judgement = judge(SampleClaim.run(200), TIED, AHEAD, QUICKER);
    assertThat(judgement.verdict()).isEqualTo(Verdict.REFUTED);
    assertThat(judgement.deciding()).isEqualTo(judgement.criterion().get(1));
  }

  @Test
  void aWideIntervalDoesNotShowThatTwoAreTheSame() throws IOException {
    Judgement judgement =
        judge(
            SimulatedRun.of(pool("pool", 200), async("netty").noisy(0.15)),
            "{ metric: p50, of: pool, at: 200, below: 1s }",
            TIED);
    assertThat(judgement.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
    assertThat(judgement.deciding()).isEqualTo(judgement.criterion().getFirst());
    assertThat(judgement.toSettle()).contains("repeats");
  }

  @Test
  void aControlThatMisbehavesAllowsNeitherVerdict() throws IOException {
    for (String criterion : List.of(AHEAD, QUICKER)) {
      Judgement judgement = judge(SampleClaim.run(200), QUICKER.replace("0.95", "0.5"), criterion);
      assertThat(judgement.criterion().getFirst().outcome()).isNotEqualTo(Outcome.NOT_SHOWN);
      assertThat(judgement.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
      assertThat(judgement.toSettle()).contains("control did not behave");
    }
  }

  @Test
  void aControlThatIsNotShownAllowsNoVerdict() throws IOException {
    Judgement judgement =
        judge(SampleClaim.run(200), "{ metric: staleness, of: pool, at: 200, below: 1s }", AHEAD);
    assertThat(judgement.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
    assertThat(judgement.toSettle()).contains("control was not shown", "not measured");
  }

  @Test
  void anInvalidPointAllowsNoVerdictButACuredOneDoes() throws IOException {
    Judgement invalid =
        judge(
            SimulatedRun.of(pool("pool", 200), async("netty").invalidAttempts(2)),
            TIED,
            QUICKER,
            AHEAD);
    assertThat(invalid.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
    assertThat(invalid.valid()).isFalse();
    assertThat(invalid.deciding().estimate()).isNull();
    assertThat(invalid.toSettle()).contains("generator-late");
    Judgement cured =
        judge(SimulatedRun.of(pool("pool", 200), async("netty").invalidAttempts(1)), TIED, AHEAD);
    assertThat(cured.verdict()).isEqualTo(Verdict.HOLDS);
  }

  @Test
  void twoRepeatsGiveNoVerdict() throws IOException {
    Judgement judgement = judge(SampleClaim.run(200).repeats(2), TIED, AHEAD);
    assertThat(judgement.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
    assertThat(judgement.toSettle()).contains("at least 3 trials");
  }

  @Test
  void latencyIsNoEvidenceWhileRequestsFail() throws IOException {
    SimulatedRun shedding =
        SimulatedRun.of(pool("pool", 200), async("netty").slower(0.5).failing(0.05));
    assertThat(judge(shedding, AHEAD, QUICKER).deciding().reason())
        .isEqualTo(Reason.TOO_MANY_FAILURES);
    assertThat(judge(shedding, AHEAD, QUICKER.replace(" }", ", max_failures: 10% }")).verdict())
        .isEqualTo(Verdict.HOLDS);
  }

  @Test
  void anOverloadedLatencyCannotShowAnUpperBound() throws IOException {
    Judgement judgement =
        judge(SampleClaim.run(200), TIED, "{ metric: p50, of: pool, at: 600, below: 1h }");
    assertThat(judgement.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
    assertThat(judgement.deciding().reason()).isEqualTo(Reason.ONLY_A_BOUND);
  }

  @Test
  void aCountOfRequestsGetsTheVerdictThatItGetsUnderExpect() throws IOException {
    var expected = new Expectation(Figure.FAILED, "netty", null, 200.0, Route.ALL, null, 1.0, 0);
    for (double share : new double[] {0, 0.001}) {
      SimulatedRun run = SimulatedRun.of(pool("pool", 200), async("netty").failing(share));
      Judgement judgement = judge(run, TIED, "{ metric: failed, of: netty, at: 200, below: 1 }");
      assertThat(judgement.verdict()).isEqualTo(share == 0 ? Verdict.HOLDS : Verdict.REFUTED);
      assertThat(judgement.deciding().outcome())
          .isEqualTo(run.analyse().decide(expected).getFirst().outcome());
      assertThat(ClaimWords.deciding(judgement)).contains("counted in this run");
    }
  }

  @Test
  void aFigureCanBeSetAgainstAnotherLevel() throws IOException {
    Judgement judgement =
        judge(
            SampleClaim.run(200),
            TIED,
            "{ metric: throughput, of: netty, at: 600, over: { at: 200 }, above: 2.5, below: 3.5 }",
            "{ metric: throughput, of: pool, at: 200, minus: { of: netty, at: 600 }, above: -450, below: -350 }");
    assertThat(judgement.verdict()).isEqualTo(Verdict.HOLDS);
  }

  @Test
  void theAdvisedRepeatsAreTheFewestThatWouldDo() throws IOException {
    Check check =
        SampleClaim.read(directory, SampleClaim.text("sample", TIED, AHEAD)).criterion().getFirst();
    // t/√n is 2.48 for 3 trials, 1.24 for 5 and 1.05 for 6; the interval must shrink to 0.45.
    var estimate = new Estimate(1.39, new Interval(1.19, 1.59), 3, Bound.NONE);
    assertThat(Remedy.forOpen(Finding.of(check, Judge.estimate(estimate, check.bounds()))))
        .contains("about 6 repeats");
  }

  @Test
  void forksArePairedByRepeatAndCountOnceEach() throws IOException {
    Claim claim = ClaimReader.read(CatalogueTest.BUILT_IN.resolve("fast-path.yaml"), List.of());
    for (int repeat = 1; repeat <= 3; repeat++) {
      SampleClaim.storeFork(
          directory,
          repeat,
          "plain " + 10 * repeat + " 0",
          "completed " + (10 * repeat + 4) + " 24",
          "suspended 9000 120");
    }
    Judgement judgement =
        Judgement.of(claim, Forks.read((Subject.Benchmark) claim.subject(), directory), "");
    assertThat(judgement.verdict()).isEqualTo(Verdict.HOLDS);
    assertThat(judgement.deciding().estimate().trials()).isEqualTo(3);
    assertThat(judgement.deciding().estimate().value()).isCloseTo(4, within(1e-6));
    assertThat(judgement.deciding().estimate().atLeast()).isCloseTo(4, within(1e-6));
    assertThat(judgement.criterion().get(1).estimate().value()).isEqualTo(24);
    assertThat(judgement.beside().getFirst().reason()).isEqualTo(Reason.NOT_MEASURED);
  }
}

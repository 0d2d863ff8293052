package dev.asyncbench.report;

import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.pool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Levels;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.LevelData;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ConclusionTest {
  private static String answer(SimulatedRun run) {
    return String.join("\n", Conclusion.of(run.analyse()));
  }

  @Test
  void saysWhereTheyTieWhereTheyPartAndWhy() {
    assertThat(answer(SimulatedRun.standard()))
        .containsSubsequence(
            "At 200 and 350 requests a second, comparing virtual and netty with pool",
            "are the same within 5%",
            "At 600 requests a second, pool is overloaded: it ran out of threads",
            "theory allows 400/s",
            "and growing",
            "No request has failed yet",
            "netty has at least 1.4",
            "the throughput of pool",
            "netty was offered no more",
            "Peak threads: pool 214",
            "heap that was merely touched",
            "pool uses Undertow and HttpClient classic")
        .doesNotContain("makes no difference");
  }

  @Test
  void noDifferenceIsAnAnswerButAWideIntervalIsNot() {
    assertThat(answer(SimulatedRun.standard().levels(200)))
        .contains(
            "none is clearly better for its clients, so keep pool.\nTo a client, it makes no difference");
    assertThat(answer(SimulatedRun.of(async("a").noisy(0.2), async("b").noisy(0.2)).levels(200)))
        .contains("median latency and p99 are too uncertain to tell")
        .doesNotContain("makes no difference");
  }

  @Test
  void aCostThatIsTheSameSaysSo() {
    assertThat(answer(SimulatedRun.of(async("a"), async("b")).levels(200)))
        .containsPattern("Resident memory \\(against a, the same within 5%\\): a \\d+ MB, b");
    assertThat(answer(SimulatedRun.standard())).containsPattern("Peak threads: [^.(]+\\.");
  }

  @Test
  void theAnswerFollowsTheData() {
    assertThat(answer(SimulatedRun.of(pool("pool", 200), async("netty").slower(2)).levels(50)))
        .contains("netty has 2.00× the median latency of pool");
    assertThat(answer(SimulatedRun.of(async("a"), async("b").failing(0.03)).levels(400)))
        .contains("b fails more often than a");
  }

  @Test
  void oneTrialOrAnInvalidPointGivesNoVerdict() {
    assertThat(answer(SimulatedRun.of(async("a"), async("b").slower(2)).levels(50).quick()))
        .contains("no verdict")
        .doesNotContain("×", "difference");
    assertThat(
            answer(
                SimulatedRun.of(async("a"), async("odd").slower(2).invalidAttempts(2)).levels(50)))
        .contains("leaves out 1 invalid point", "cannot tell whether odd keeps up")
        .containsOnlyOnce("odd");
  }

  @Test
  void aGapThatOnlyTheNoiseFloorCoversIsNotCalledTheSame() {
    assertThat(
            answer(
                SimulatedRun.of(async("a"), async("b").slower(1.1))
                    .levels(200)
                    .latency(Duration.ofMillis(10))
                    .window(Duration.ofSeconds(60))
                    .noiseFloor(1.9)))
        .contains("median latency and p99 are closer than the harness can resolve")
        .doesNotContain("makes no difference");
  }

  @Test
  void saysInWhatTheyDifferAtLowerLevels() {
    assertThat(answer(SimulatedRun.of(async("a"), async("b").slower(2)).levels(20, 50, 100)))
        .contains("Its median latency is higher at 20 and 50 requests a second.");
  }

  @Test
  void aServiceThatFallsBehindTheBaselineHasAtMostItsShare() {
    assertThat(answer(SimulatedRun.of(async("a"), pool("b", 50)).levels(200)))
        .containsPattern("b has at most 0\\.5\\d+× the throughput of a: .* a was offered no more");
    assertThat(answer(SimulatedRun.of(pool("a", 25), pool("b", 50)).levels(200)))
        .containsPattern("b has [\\d.]+× the throughput of a \\(");
  }

  @Test
  void endingsAreFindings() {
    assertThat(
            answer(
                SimulatedRun.of(
                        async("a").ending(LevelData.Ending.STUCK),
                        async("b").ending(LevelData.Ending.CRASHED))
                    .levels(50)))
        .contains("a got stuck", "b crashed")
        .doesNotContain("b is overloaded");
  }

  @Test
  void saysWhenTrialsDisagreeAboutOverload() {
    for (int stuck : new int[] {1, 2}) {
      var seen = new AtomicInteger();
      SimulatedService service =
          async("a")
              .edited(
                  was ->
                      Levels.withEnding(
                          was,
                          seen.incrementAndGet() <= stuck ? LevelData.Ending.STUCK : was.ending()));
      assertThat(answer(SimulatedRun.of(service).levels(50)))
          .contains(
              stuck == 1
                  ? "on the edge: it was overloaded in 1 of 3 trials"
                  : "is overloaded in 2 of 3 trials");
    }
  }

  @Test
  void onlyAClosedLoopIsToldWhatItHides() {
    SimulatedRun run = SimulatedRun.of(async("a")).levels(10);
    assertThat(Caveats.of(run.build())).noneMatch(caveat -> caveat.contains("closed loop"));
    assertThat(answer(run)).doesNotContain("closed loop");
    assertThat(answer(run.closedLoop())).contains("This is a closed loop", "load.rates");
    assertThat(Caveats.of(run.closedLoop().build()).getFirst()).contains("closed loop hides");
    assertThat(answer(run)).doesNotContain("share their connections");
    assertThat(answer(run.thinking(Duration.ofSeconds(1)))).contains("share their connections");
  }
}

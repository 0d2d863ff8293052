package dev.asyncbench.validity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.asyncbench.analysis.Levels;
import dev.asyncbench.simulator.HarnessDelay;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.workload.Fault;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class LeadInTest {
  private final Scenario scenario = new Scenario();

  @Test
  void aRequestThatOutlastsTheLeadInSpoilsItAndALongerOneGivesTheOfferedRate() {
    scenario.meanTime = 2.5;
    scenario.places = 250;
    scenario.even = true;

    LevelData tooShort = scenario.level(1, 1);
    LevelData again = scenario.measure(1);

    assertThat(scenario.assess(tooShort).problems())
        .extracting(Problem::kind)
        .containsExactly(Problem.Kind.LEAD_IN);
    assertThat(scenario.assess(again).problems()).isEmpty();
    assertThat(again.client().total().okInWindow() / scenario.window)
        .isCloseTo(50, withinPercentage(1));
  }

  @Test
  void aWindowThatOpensOnABacklogIsSpoiled() {
    scenario.trouble = HarnessDelay.Kind.BACKEND_PAUSED;
    scenario.pauseFrom = -2;
    scenario.pause = 1.9;

    assertThat(scenario.assess(scenario.level(2, 1)).problems())
        .extracting(Problem::kind)
        .containsExactly(Problem.Kind.LEAD_IN);
  }

  @Test
  void theRequestsThatACrashEndsAreNoBacklog() {
    scenario.trouble = HarnessDelay.Kind.BACKEND_PAUSED;
    scenario.pauseFrom = -2;
    scenario.pause = 1.9;
    LevelData level = scenario.level(2, 1);
    var crashed = Levels.withEnding(level, LevelData.Ending.CRASHED);

    assertThat(scenario.assess(crashed).problems()).isEmpty();
  }

  @Test
  void aBacklogLikeThoseInTheWindowIsTheServicesOwn() {
    scenario.places = 100;
    scenario.load = 0.1;
    scenario.faults =
        List.of(new Fault(Fault.Kind.HANG, Scenario.time(2.5), Scenario.time(0.8), Duration.ZERO));
    scenario.trouble = HarnessDelay.Kind.BACKEND_PAUSED;
    scenario.pauseFrom = -1.1;
    scenario.pause = 1.05;
    assertThat(scenario.assess(scenario.level(2, 1)).problems()).isEmpty();

    scenario.faults = List.of();

    assertThat(scenario.assess(scenario.level(2, 1)).problems())
        .extracting(Problem::kind)
        .containsExactly(Problem.Kind.LEAD_IN);
  }

  @Test
  void oneLongStallAsTheWindowOpensIsNotMeasuredAway() {
    scenario.places = 1000;
    scenario.load = 0.02;
    scenario.trouble = HarnessDelay.Kind.BACKEND_PAUSED;
    scenario.pauseFrom = -0.4;
    scenario.pause = 2.8;

    LevelData level = scenario.measure(1);

    assertThat(level.leadIn()).hasSeconds(1);
    assertThat(scenario.assess(level).problems())
        .extracting(Problem::kind)
        .containsExactly(Problem.Kind.BACKEND_LATE, Problem.Kind.LEAD_IN);
  }

  @Test
  void anOverloadedServicesGrowingWaitAsksForNoLongerLeadIn() {
    scenario.load = 1.5;

    assertThat(scenario.measure(1).leadIn()).hasSeconds(1);
  }
}

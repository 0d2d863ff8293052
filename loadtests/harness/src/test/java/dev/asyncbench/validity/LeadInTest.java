package dev.asyncbench.validity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.asyncbench.store.LevelData;
import org.junit.jupiter.api.Test;

class LeadInTest {
  private final Scenario scenario = new Scenario();

  @Test
  void aRequestThatOutlastsTheLeadInSpoilsItAndALongerOneGivesTheOfferedRate() {
    scenario.meanTime = 2.5;
    scenario.places = 250;
    scenario.even = true;

    LevelData tooShort = SimulatedLevel.of(scenario, 1, 1);
    LevelData again = SimulatedLevel.measure(scenario, 1);

    assertThat(scenario.assess(tooShort).problems())
        .extracting(Problem::kind)
        .containsExactly(Problem.Kind.LEAD_IN);
    assertThat(scenario.assess(again).problems()).isEmpty();
    assertThat(again.client().total().okInWindow() / scenario.window)
        .isCloseTo(50, withinPercentage(1));
  }

  @Test
  void aWindowThatOpensOnABacklogIsSpoiled() {
    scenario.trouble = Scenario.Trouble.BACKEND_PAUSED;
    scenario.pauseFrom = -2;
    scenario.pause = 1.9;

    assertThat(scenario.assess(SimulatedLevel.of(scenario, 2, 1)).problems())
        .extracting(Problem::kind)
        .containsExactly(Problem.Kind.LEAD_IN);
  }

  @Test
  void anOverloadedServicesGrowingWaitAsksForNoLongerLeadIn() {
    scenario.load = 1.5;

    assertThat(SimulatedLevel.measure(scenario, 1).leadIn()).hasSeconds(1);
  }
}

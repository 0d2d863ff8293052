package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ClimbTest {
  @Test
  void risesByHalvesFromTheHighestRateSoFar() {
    assertThat(Climb.steps(0, 5400)).containsExactly(1066.0, 1600.0, 2400.0, 3600.0, 5400.0);
    assertThat(Climb.steps(2400, 5400)).containsExactly(3600.0, 5400.0);
    assertThat(Climb.steps(5000, 6000)).containsExactly(6000.0);
  }

  @Test
  void aLowRateOrOneAlreadySentNeedsNoClimb() {
    assertThat(Climb.steps(0, 1000)).isEmpty();
    assertThat(Climb.steps(6000, 6000)).isEmpty();
    assertThat(Climb.steps(6000, 3000)).isEmpty();
  }
}

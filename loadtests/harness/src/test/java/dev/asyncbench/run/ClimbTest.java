package dev.asyncbench.run;

import static dev.asyncbench.experiment.Load.Unit.RPS;
import static dev.asyncbench.experiment.Load.Unit.USERS;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ClimbTest {
  @Test
  void risesByHalvesFromTheHighestRateSoFar() {
    assertThat(Climb.steps(RPS, 0, 5400)).containsExactly(1066.0, 1600.0, 2400.0, 3600.0, 5400.0);
    assertThat(Climb.steps(RPS, 2400, 5400)).containsExactly(3600.0, 5400.0);
    assertThat(Climb.steps(RPS, 5000, 6000)).containsExactly(6000.0);
  }

  @Test
  void aLowRateOrOneAlreadySentNeedsNoClimb() {
    assertThat(Climb.steps(RPS, 0, 1000)).isEmpty();
    assertThat(Climb.steps(RPS, 6000, 6000)).isEmpty();
    assertThat(Climb.steps(RPS, 6000, 3000)).isEmpty();
  }

  @Test
  void aClosedLoopNeedsNoClimb() {
    assertThat(Climb.steps(USERS, 0, 5400)).isEmpty();
  }
}

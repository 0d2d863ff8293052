package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.asyncbench.simulator.SimulatedRun;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimeLeftTest {
  private final Plan plan = Plan.of(SimulatedRun.standard().repeats(1).build().experiment(), false);
  private final TimeLeft timeLeft = new TimeLeft(false);

  @Test
  void aSlowWarmUpLengthensOnlyWarmUpsAndMostOfAllThatServicesOwn() {
    TimeLeft.Likely pool = trialOf("pool");
    TimeLeft.Likely netty = trialOf("netty");
    Duration levels = plan.timeAt(pool.service(), pool.levels());
    Duration nettyAtFirst = timeLeft.of(List.of(netty), plan);

    timeLeft.sawWarmUp(
        pool.service(), plan, plan.timeToWarm(pool.service(), false).plusSeconds(20));

    assertThat(
            timeLeft
                .of(List.of(pool), plan)
                .minus(levels)
                .minus(plan.timeToWarm(pool.service(), false)))
        .isCloseTo(Duration.ofSeconds(20), Duration.ofMillis(1));
    assertThat(timeLeft.of(List.of(netty), plan).minus(nettyAtFirst))
        .isCloseTo(Duration.ofSeconds(10), Duration.ofMillis(1));
  }

  @Test
  void levelsThatKeepTakingTwiceAsLongAreExpectedTo() {
    TimeLeft.Likely netty = trialOf("netty");
    Duration levels = plan.timeAt(netty.service(), netty.levels()).multipliedBy(2);
    for (int trial = 0; trial < 10; trial++) {
      timeLeft.sawWarmUp(netty.service(), plan, Duration.ofSeconds(1));
      timeLeft.sawLevels(netty.service(), netty.levels(), plan, levels);
    }

    assertThat(timeLeft.of(List.of(netty), plan).toMillis())
        .isCloseTo(levels.plusSeconds(1).toMillis(), withinPercentage(10));
  }

  private TimeLeft.Likely trialOf(String service) {
    return new TimeLeft.Likely(
        plan.experiment().service(service), Level.listedIn(plan.experiment().load()));
  }
}

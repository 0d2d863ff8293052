package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Readings;
import java.util.Map;
import org.junit.jupiter.api.Test;

class UnfinishedWorkTest {
  @Test
  void requestsThatAStarvedServiceHasNotReadAreAPile() {
    assertThat(UnfinishedWork.pilesUp(holding(7, 300), holding(20, 10_000))).isTrue();
    assertThat(UnfinishedWork.pilesUp(holding(7, 300), holding(20, 320))).isFalse();
  }

  @Test
  void aQueuedRequestThatIsAlsoInFlightCountsOnce() {
    assertThat(UnfinishedWork.in(holding(260, 60))).isEqualTo(260);
  }

  private static Readings holding(double inFlight, double queued) {
    return new Readings(Map.of(Meters.IN_FLIGHT, inFlight, Meters.POOL_QUEUED, queued));
  }
}

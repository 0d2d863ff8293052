package dev.asyncbench.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.Test;

class HeartbeatTest {
  @Test
  void everyBeatThatAPauseHeldIsReportedWithItsOwnLag() throws Exception {
    List<Long> lags = lagsOfAPause(Duration.ZERO);

    assertThat(lags)
        .filteredOn(lag -> lag >= Duration.ofMillis(100).toNanos())
        .hasSizeGreaterThan(19);
    assertThat(lags.getLast()).isLessThan(Duration.ofMillis(10).toNanos());
  }

  @Test
  void aPauseBeforeTheWindowIsNotReported() throws Exception {
    assertThat(lagsOfAPause(Duration.ofHours(1))).isEmpty();
  }

  private static List<Long> lagsOfAPause(Duration untilTheWindow) throws Exception {
    List<Long> lags = new ArrayList<>();
    try (ScheduledExecutorService loop = Executors.newSingleThreadScheduledExecutor()) {
      var heartbeat = new Heartbeat(loop);
      loop.submit(
              () -> {
                heartbeat.report(System.nanoTime() + untilTheWindow.toNanos(), lags::add);
                Thread.sleep(310);
                heartbeat.stopReporting();
                return null;
              })
          .get();
      loop.shutdownNow();
    }
    return lags;
  }
}

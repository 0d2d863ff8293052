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
    List<Long> lags = new ArrayList<>();
    try (ScheduledExecutorService loop = Executors.newSingleThreadScheduledExecutor()) {
      loop.submit(
              () -> {
                var heartbeat = new Heartbeat(loop, System.nanoTime(), lags::add);
                Thread.sleep(300);
                heartbeat.stop();
                return null;
              })
          .get();
    }

    assertThat(lags)
        .filteredOn(lag -> lag >= Duration.ofMillis(100).toNanos())
        .hasSizeGreaterThan(19);
    assertThat(lags.getLast()).isLessThan(Duration.ofMillis(10).toNanos());
  }
}

package dev.asyncbench.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SpinBreakerTest {
  @Test
  void asksForSafepointsOnlyWhileTheLoopIsStuck() throws Exception {
    var safepoints = new AtomicInteger();
    var stuck = new CountDownLatch(1);
    var gate = new Semaphore(0);
    try (ScheduledExecutorService loop = Executors.newSingleThreadScheduledExecutor()) {
      var heartbeat = new Heartbeat(loop);
      var breaker = new SpinBreaker(heartbeat, safepoints::incrementAndGet);
      loop.execute(
          () -> {
            stuck.countDown();
            gate.acquireUninterruptibly();
          });
      stuck.await();
      long due = heartbeat.due();
      long later = due + Duration.ofMillis(20).toNanos();

      breaker.check(due);
      int whileOnTime = safepoints.get();
      breaker.check(later);
      breaker.check(later);
      gate.release();
      loop.schedule(heartbeat::stopReporting, 40, TimeUnit.MILLISECONDS).get();
      breaker.check(later);
      loop.shutdownNow();

      assertThat(whileOnTime).isZero();
      assertThat(safepoints).hasValue(2);
    }
  }
}

package dev.asyncbench.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SpinBreakerTest {
  @Test
  void asksForSafepointsOnlyWhileTheLoopIsStuck() throws Exception {
    var safepoints = new AtomicInteger();
    var gate = new Semaphore(0);
    try (ExecutorService loop = Executors.newSingleThreadExecutor()) {
      var breaker = new SpinBreaker(loop, safepoints::incrementAndGet);
      breaker.check();
      loop.submit(() -> {}).get();

      loop.execute(gate::acquireUninterruptibly);
      breaker.check();
      int untilStuck = safepoints.get();
      breaker.check();
      breaker.check();
      gate.release();
      loop.submit(() -> {}).get();
      breaker.check();

      assertThat(untilStuck).isZero();
      assertThat(safepoints).hasValue(2);
    }
  }
}

package dev.asyncbench.service;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Telemetry;
import io.micrometer.core.instrument.Gauge;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.jboss.threads.EnhancedQueueExecutor;

/**
 * A pool of platform threads with an unbounded queue, on the executor that Undertow itself uses. It
 * starts a thread only when none is idle, and reuses the one that was busy last. Any thread may
 * call it.
 */
final class BoundedPool implements Executor, AutoCloseable {
  private final ReplaceablePool threads;
  private final AtomicInteger unfinished = new AtomicInteger();

  BoundedPool(int size, Telemetry telemetry) {
    threads =
        new ReplaceablePool(
            "pool",
            factory ->
                new EnhancedQueueExecutor.Builder()
                    .setMaximumPoolSize(size)
                    .setCorePoolSize(size)
                    .setThreadFactory(factory)
                    .setRegisterMBean(false)
                    .build(),
            telemetry);
    Gauge.builder(Meters.POOL_ACTIVE, () -> Math.min(unfinished.get(), size))
        .baseUnit("threads")
        .register(telemetry.registry());
    Gauge.builder(Meters.POOL_QUEUED, () -> Math.max(unfinished.get() - size, 0))
        .baseUnit("tasks")
        .register(telemetry.registry());
  }

  @Override
  public void execute(Runnable task) {
    unfinished.incrementAndGet();
    try {
      threads.execute(
          () -> {
            try {
              task.run();
            } finally {
              unfinished.decrementAndGet();
            }
          });
    } catch (RuntimeException | Error refused) {
      unfinished.decrementAndGet();
      throw refused;
    }
  }

  /** Only when idle, or the old threads and the new could together pass the bound. */
  void replace() {
    if (unfinished.get() == 0) {
      threads.replace();
    }
  }

  @Override
  public void close() {
    threads.close();
  }
}

package dev.asyncbench.service;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.metrics.Guard;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.service.steps.Refusals;
import io.micrometer.core.instrument.Gauge;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.jboss.threads.EnhancedQueueExecutor;
import org.jspecify.annotations.Nullable;

/**
 * A pool of platform threads with a queue, on the executor that Undertow itself uses. It starts a
 * thread only when none is idle, and reuses the one that was busy last. Any thread may call it.
 */
final class BoundedPool implements Executor, AutoCloseable {
  private final ReplaceablePool threads;
  private final long mostUnfinished;
  private final @Nullable Refusals refusals;
  private final AtomicInteger unfinished = new AtomicInteger();

  /** With a null {@code queue}, any number of tasks may wait. */
  BoundedPool(int size, @Nullable Integer queue, Telemetry telemetry) {
    mostUnfinished = queue == null ? Long.MAX_VALUE : (long) size + queue;
    refusals = queue == null ? null : new Refusals(Guard.QUEUE, telemetry);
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

  /** Throws a {@code StepFailure} if the queue is full. */
  @Override
  public void execute(Runnable task) {
    if (unfinished.incrementAndGet() > mostUnfinished) {
      unfinished.decrementAndGet();
      throw requireNonNull(refusals).rejection();
    }
    submitCounted(task);
  }

  /** For the rest of a request that was let in, which a full queue must not turn away. */
  void executePastLimit(Runnable task) {
    unfinished.incrementAndGet();
    submitCounted(task);
  }

  private void submitCounted(Runnable task) {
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

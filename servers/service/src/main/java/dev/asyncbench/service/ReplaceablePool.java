package dev.asyncbench.service;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Telemetry;
import io.micrometer.core.instrument.Counter;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/**
 * A pool of platform threads that can be exchanged for an empty one. A pool keeps its idle threads,
 * so those that warm-up started would otherwise count at every level. Any thread may give it work.
 */
final class ReplaceablePool implements Executor, AutoCloseable {
  private final Function<ThreadFactory, ExecutorService> kind;
  private final ThreadFactory factory;
  private final AtomicInteger started = new AtomicInteger();
  private final Counter retired;
  private volatile ExecutorService current;

  ReplaceablePool(String name, Function<ThreadFactory, ExecutorService> kind, Telemetry telemetry) {
    this.kind = kind;
    ThreadFactory named = Thread.ofPlatform().name(name + "-", 1).daemon().factory();
    // Counted as they run, since an executor may make a thread that it never starts.
    factory =
        task ->
            named.newThread(
                () -> {
                  started.incrementAndGet();
                  task.run();
                });
    retired = telemetry.registry().counter(Meters.THREADS_RETIRED);
    current = kind.apply(factory);
  }

  @Override
  public void execute(Runnable task) {
    ExecutorService pool = current;
    try {
      pool.execute(task);
    } catch (RejectedExecutionException refused) {
      if (pool.equals(current)) {
        throw refused;
      }
      execute(task);
    }
  }

  /** The old threads end as soon as they have finished their work. */
  void replace() {
    ExecutorService old = current;
    retired.increment(started.getAndSet(0));
    current = kind.apply(factory);
    old.shutdown();
  }

  /** Waits for nothing, since the pool may be deadlocked. */
  @Override
  public void close() {
    current.shutdownNow();
  }
}

package dev.asyncbench.service.steps;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Timers for code that has no event loop. The thread starts with the first timer. Other tasks run
 * on whichever thread brings them.
 */
public final class TimerThread implements Loop, AutoCloseable {
  private final ScheduledThreadPoolExecutor timers =
      new ScheduledThreadPoolExecutor(1, Thread.ofPlatform().name("timer").daemon().factory());

  public TimerThread() {
    timers.setRemoveOnCancelPolicy(true);
  }

  @Override
  public boolean isCurrent() {
    return true;
  }

  @Override
  public void execute(Runnable task) {
    task.run();
  }

  @Override
  public Alarm schedule(long nanos, Runnable task) {
    Future<?> timer = timers.schedule(task, nanos, TimeUnit.NANOSECONDS);
    return () -> timer.cancel(false);
  }

  public Alarm repeat(Duration period, Runnable task) {
    Future<?> timer = timers.scheduleAtFixedRate(task, 0, period.toNanos(), TimeUnit.NANOSECONDS);
    return () -> timer.cancel(false);
  }

  @Override
  public void close() {
    timers.shutdownNow();
  }
}

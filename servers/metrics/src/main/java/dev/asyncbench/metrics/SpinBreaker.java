package dev.asyncbench.metrics;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.locks.LockSupport;

/**
 * Frees an event loop that spins while it waits for a compiler of idle priority.
 *
 * <p>HotSpot's compiler disables a method's old code and then unlinks it. If it is preempted in
 * between, a caller spins in {@code handle_wrong_method} until the compiler runs again, and by
 * spinning keeps it from running, for up to two seconds. A safepoint puts the caller to sleep until
 * the compiler is through. One is asked for only when the loop is stuck: regular safepoints, like a
 * higher priority for the compiler, make many requests late by some milliseconds.
 */
public final class SpinBreaker {
  private static final long PATIENCE = Duration.ofMillis(4).toNanos();

  private final Heartbeat heartbeat;
  private final Runnable safepoint;

  SpinBreaker(Heartbeat heartbeat, Runnable safepoint) {
    this.heartbeat = heartbeat;
    this.safepoint = safepoint;
  }

  /** Watches the loop until it shuts down. It goes by the heartbeat, so as not to wake the loop. */
  public static void watch(ExecutorService loop, Heartbeat heartbeat) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    // The search is made at a safepoint, and has little else to do.
    var breaker = new SpinBreaker(heartbeat, threads::findMonitorDeadlockedThreads);
    Thread.ofPlatform()
        .daemon()
        .name("spin-breaker")
        .start(
            () -> {
              while (!loop.isShutdown()) {
                LockSupport.parkNanos(breaker.check(System.nanoTime()));
              }
            });
  }

  /** Gives the nanoseconds until the next check. */
  long check(long now) {
    long left = heartbeat.due() + PATIENCE - now;
    if (left > 0) {
      return left;
    }
    safepoint.run();
    return PATIENCE;
  }
}

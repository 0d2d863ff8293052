package dev.asyncbench.metrics;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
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
  private static final Duration PATIENCE = Duration.ofMillis(5);

  private final ExecutorService loop;
  private final Runnable safepoint;
  private volatile boolean answered = true;

  SpinBreaker(ExecutorService loop, Runnable safepoint) {
    this.loop = loop;
    this.safepoint = safepoint;
  }

  /** Watches the loop until it shuts down. */
  public static void watch(ExecutorService loop) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    // The search is made at a safepoint, and has little else to do.
    var breaker = new SpinBreaker(loop, threads::findMonitorDeadlockedThreads);
    Thread.ofPlatform().daemon().name("spin-breaker").start(breaker::run);
  }

  private void run() {
    try {
      while (!loop.isShutdown()) {
        check();
        LockSupport.parkNanos(PATIENCE.toNanos());
      }
    } catch (RejectedExecutionException _) {
      // The loop has just shut down.
    }
  }

  void check() {
    if (answered) {
      answered = false;
      loop.execute(() -> answered = true);
    } else {
      safepoint.run();
    }
  }
}

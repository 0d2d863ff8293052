package dev.asyncbench.metrics;

import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;

/**
 * Measures an event loop's lag: how long it would keep an event waiting that came at any moment. A
 * timer that is late shows a pause even when no request is due in it, as in a closed loop. It beats
 * until the loop closes.
 */
public final class Heartbeat {
  private static final long PERIOD = Duration.ofMillis(10).toNanos();

  private final ScheduledExecutorService loop;
  private volatile long due = System.nanoTime();
  private LongConsumer lagNanos = _ -> {};
  private long reportedFrom = due;

  public Heartbeat(ScheduledExecutorService loop) {
    this.loop = loop;
    loop.execute(this::beat);
  }

  /**
   * Reports the lag of every beat from a {@link System#nanoTime}, those that a pause held too. For
   * the loop to call.
   */
  public void report(long from, LongConsumer lagNanos) {
    reportedFrom = from;
    this.lagNanos = lagNanos;
  }

  /** For the loop to call. */
  public void stopReporting() {
    catchUp();
    lagNanos = _ -> {};
  }

  /** The {@link System#nanoTime} of the first beat that the loop has yet to make. */
  long due() {
    return due;
  }

  private void beat() {
    catchUp();
    var _ = loop.schedule(this::beat, due - System.nanoTime(), TimeUnit.NANOSECONDS);
  }

  private void catchUp() {
    long next = due;
    for (long now = System.nanoTime(); now - next >= 0; next += PERIOD) {
      if (next - reportedFrom >= 0) {
        lagNanos.accept(now - next);
      }
    }
    due = next;
  }
}

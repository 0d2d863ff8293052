package dev.asyncbench.metrics;

import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;

/**
 * Measures an event loop's lag: how long it would keep an event waiting that came at any moment. A
 * timer that is late shows a pause even when no request is due in it, as in a closed loop. All of
 * it runs on that loop.
 */
public final class Heartbeat {
  private static final long PERIOD = Duration.ofMillis(10).toNanos();

  private final ScheduledExecutorService loop;
  private final LongConsumer lagNanos;
  private long due;
  private boolean stopped;

  /** Reports the lag of every beat from a {@link System#nanoTime}, those that a pause held too. */
  public Heartbeat(ScheduledExecutorService loop, long from, LongConsumer lagNanos) {
    this.loop = loop;
    this.lagNanos = lagNanos;
    due = from;
    beat();
  }

  public void stop() {
    reportOverdue();
    stopped = true;
  }

  private void beat() {
    if (!stopped) {
      reportOverdue();
      var _ = loop.schedule(this::beat, due - System.nanoTime(), TimeUnit.NANOSECONDS);
    }
  }

  private void reportOverdue() {
    for (long now = System.nanoTime(); now - due >= 0; due += PERIOD) {
      lagNanos.accept(now - due);
    }
  }
}

package dev.asyncbench.backend;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;

/** One call on its way through a backend. It changes only under that backend's lock. */
final class Call {
  /** Who waits for the reply. */
  interface Caller {
    /** The event loop on which it is to be answered. */
    ScheduledExecutorService loop();

    void answer(boolean failed);
  }

  enum Stage {
    HELD,
    QUEUED,
    SERVED,
    /** Let go early by a backend that hurries, so its lateness means nothing. */
    RELEASED
  }

  final Caller caller;
  final long latencyNanos;
  final boolean fails;
  Stage stage = Stage.HELD;

  /** When it may be served at the earliest and, once it is being served, when its reply is due. */
  long dueAt;

  @Nullable Future<?> timer;

  Call(Caller caller, long latencyNanos, boolean fails, long readyAt) {
    this.caller = caller;
    this.latencyNanos = latencyNanos;
    this.fails = fails;
    this.dueAt = readyAt;
  }

  void stopTimer() {
    if (timer != null) {
      timer.cancel(false);
    }
  }
}

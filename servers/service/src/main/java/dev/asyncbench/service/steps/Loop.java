package dev.asyncbench.service.steps;

import java.util.concurrent.Executor;

/** The event loop that a request arrived on, whichever library it belongs to. */
public interface Loop extends Executor {
  /** A timer that has been set, and can be cancelled. */
  interface Alarm {
    void cancel();
  }

  boolean isCurrent();

  Alarm schedule(long nanos, Runnable task);

  /** Runs the task now if this is the loop's thread, and otherwise hands it over. */
  default void resume(Runnable task) {
    if (isCurrent()) {
      task.run();
    } else {
      execute(task);
    }
  }
}

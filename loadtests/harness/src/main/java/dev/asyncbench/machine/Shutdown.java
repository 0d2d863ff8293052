package dev.asyncbench.machine;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Something to do if the JVM exits, as on Ctrl-C, before this is closed. */
public final class Shutdown implements AutoCloseable {
  private final Thread hook;

  private Shutdown(Thread hook) {
    this.hook = hook;
  }

  public static Shutdown hook(Runnable action) {
    var hook = new Thread(action);
    Runtime.getRuntime().addShutdownHook(hook);
    return new Shutdown(hook);
  }

  /**
   * Whether a child's end is only part of our own. This waits a moment, since a terminal's Ctrl-C
   * reaches the children too, and one of them may end before we hear of it.
   */
  public static boolean underWay() {
    LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
    return !withdraw(new Thread());
  }

  @Override
  public void close() {
    withdraw(hook);
  }

  /** False if the hooks are running already. */
  private static boolean withdraw(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
      return true;
    } catch (IllegalStateException exiting) {
      return false;
    }
  }
}

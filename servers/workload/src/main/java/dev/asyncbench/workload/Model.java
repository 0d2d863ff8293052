package dev.asyncbench.workload;

import java.util.Locale;

/** The threading designs on offer, with what the harness must know of each to predict it. */
public enum Model {
  POOL(Threads.POOL, true),
  THREAD_PER_REQUEST(Threads.UNBOUNDED, true),
  VIRTUAL(Threads.UNBOUNDED, false),
  UNDERTOW_ASYNC(Threads.LOOPS, false),
  NETTY(Threads.LOOPS, false),
  ASYNC_OVER_SYNC(Threads.POOL, true),
  SYNC_OVER_ASYNC(Threads.POOL, true),
  BLOCKED_LOOP(Threads.LOOPS, true);

  public static final int DEFAULT_POOL_SIZE = 200;

  /** What the {@code threads} setting means for a model. */
  public enum Threads {
    /** The size of its pool. */
    POOL,
    /** The number of its event loops; one for each CPU unless set. */
    LOOPS,
    /** Nothing: it has no such setting. */
    UNBOUNDED
  }

  private final Threads threads;
  private final boolean waitingHoldsPlatformThread;

  Model(Threads threads, boolean waitingHoldsPlatformThread) {
    this.threads = threads;
    this.waitingHoldsPlatformThread = waitingHoldsPlatformThread;
  }

  /** The name in experiment files, labels and reports. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public Threads threads() {
    return threads;
  }

  public boolean waitingHoldsPlatformThread() {
    return waitingHoldsPlatformThread;
  }
}

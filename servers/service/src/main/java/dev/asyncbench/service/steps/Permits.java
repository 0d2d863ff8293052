package dev.asyncbench.service.steps;

import java.util.LinkedHashSet;
import java.util.SequencedSet;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A fair semaphore that can be awaited with or without a thread. Any thread may call it. */
@SuppressWarnings({"FutureReturnValueIgnored", "CollectionUndefinedEquality"})
public final class Permits {
  private static final CompletableFuture<Boolean> GRANTED = CompletableFuture.completedFuture(true);

  private final SequencedSet<CompletableFuture<Boolean>> waiters = new LinkedHashSet<>();
  private int size;

  /** Negative while more are held than a limit that has shrunk allows. */
  private int free;

  public Permits(int count) {
    size = count;
    free = count;
  }

  public synchronized boolean tryAcquire() {
    if (free <= 0) {
      return false;
    }
    free--;
    return true;
  }

  /** Completes when the caller holds a permit. Failing the future gives up the place in line. */
  public synchronized CompletableFuture<Boolean> acquire() {
    if (tryAcquire()) {
      return GRANTED;
    }
    var waiter = new CompletableFuture<Boolean>();
    waiters.add(waiter);
    waiter.exceptionally(_ -> leave(waiter));
    return waiter;
  }

  public void release() {
    CompletableFuture<Boolean> next;
    do {
      next = nextWaiterOrFree();
    } while (next != null && !next.complete(true));
  }

  /** Changes how many there are. Those that are held stay held. */
  void resize(int count) {
    int added;
    synchronized (this) {
      added = count - size;
      size = count;
      free += Math.min(0, added);
    }
    for (int i = 0; i < added; i++) {
      release();
    }
  }

  synchronized int held() {
    return size - free;
  }

  public synchronized int waiting() {
    return waiters.size();
  }

  private synchronized boolean leave(CompletableFuture<Boolean> waiter) {
    return waiters.remove(waiter);
  }

  private synchronized @Nullable CompletableFuture<Boolean> nextWaiterOrFree() {
    if (free < 0 || waiters.isEmpty()) {
      free++;
      return null;
    }
    return waiters.removeFirst();
  }
}

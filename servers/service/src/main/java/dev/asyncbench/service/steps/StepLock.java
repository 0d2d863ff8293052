package dev.asyncbench.service.steps;

import dev.asyncbench.metrics.Activity;
import dev.asyncbench.workload.Step;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/**
 * The lock behind a lock step, in each form that a model may take it in. Any thread may call it.
 */
public final class StepLock {
  private final Object monitor = new Object();
  private final ReentrantLock reentrant = new ReentrantLock();
  private final Permits permit = new Permits(1);
  private final AtomicInteger blocked = new AtomicInteger();

  /** Holds this thread until it has the lock, and then runs the body. */
  public byte[] around(Step.Lock.Kind kind, Cancellation cancellation, Supplier<byte[]> body) {
    cancellation.stopwatch().switchTo(Activity.LIMIT);
    blocked.incrementAndGet();
    if (kind == Step.Lock.Kind.MONITOR) {
      synchronized (monitor) {
        waitIsOver(cancellation);
        return body.get();
      }
    }
    try (var wait = new InterruptOnCancel()) {
      cancellation.onCancel(wait::interrupt);
      reentrant.lockInterruptibly();
    } catch (InterruptedException _) {
      throw StepFailure.Kind.CANCELLED.failure();
    } finally {
      waitIsOver(cancellation);
    }
    try {
      return body.get();
    } finally {
      reentrant.unlock();
    }
  }

  /** The counterpart for code that must not block. */
  public Permits permit() {
    return permit;
  }

  int waiting() {
    return blocked.get() + permit.waiting();
  }

  private void waitIsOver(Cancellation cancellation) {
    blocked.decrementAndGet();
    cancellation.stopwatch().switchTo(Activity.CPU);
  }

  /**
   * An interrupt that came after the wait would close the next socket that a virtual thread used.
   */
  private static final class InterruptOnCancel implements AutoCloseable {
    private final Thread waiter = Thread.currentThread();
    private boolean over;

    synchronized void interrupt() {
      if (!over) {
        waiter.interrupt();
      }
    }

    @Override
    public synchronized void close() {
      over = true;
      var _ = Thread.interrupted();
    }
  }
}

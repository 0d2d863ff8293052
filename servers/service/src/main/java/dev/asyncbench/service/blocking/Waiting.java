package dev.asyncbench.service.blocking;

import dev.asyncbench.service.steps.StepFailure;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/** Holds the current thread for a limited time. */
final class Waiting {
  private Waiting() {}

  /** Waits until the future is done or the time is up, and leaves the outcome in the future. */
  static void atMost(long nanos, CompletableFuture<?> future) {
    if (future.isDone()) {
      return;
    }
    Thread waiter = Thread.currentThread();
    var _ = future.whenComplete((_, _) -> LockSupport.unpark(waiter));
    long deadline = System.nanoTime() + nanos;
    for (long left = nanos; left > 0 && !future.isDone(); left = deadline - System.nanoTime()) {
      if (waiter.isInterrupted()) {
        future.completeExceptionally(StepFailure.Kind.CANCELLED.failure());
      }
      LockSupport.parkNanos(left);
    }
  }
}

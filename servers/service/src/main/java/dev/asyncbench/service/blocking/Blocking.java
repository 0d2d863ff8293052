package dev.asyncbench.service.blocking;

import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Pace;
import dev.asyncbench.service.steps.Permits;
import dev.asyncbench.service.steps.StepFailure;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/**
 * Blocking forms of the waits that both interpreters share. Each holds the current thread, and
 * throws {@link StepFailure} if it is cancelled.
 */
final class Blocking {
  private Blocking() {}

  static void sleep(Duration duration, Pace pace, Cancellation cancellation) {
    CompletableFuture<Boolean> pause = cancellation.guard(pace.beginPause());
    parkAtMost(pace.delayNanos(duration.toNanos()), pause);
    pause.complete(true);
    pause.join();
  }

  static void acquire(Permits permits, Cancellation cancellation) {
    cancellation.guard(permits.acquire()).join();
  }

  /** Also throws if no permit comes in time. */
  static void acquireWithin(Duration timeout, Permits permits, Cancellation cancellation) {
    CompletableFuture<Boolean> turn = permits.acquire();
    if (!turn.isDone()) {
      parkAtMost(timeout.toNanos(), cancellation.guard(turn));
      turn.completeExceptionally(StepFailure.Kind.TIMEOUT.failure());
    }
    turn.join();
  }

  /** Waits until the future is done or the time is up, and leaves the outcome in the future. */
  private static void parkAtMost(long nanos, CompletableFuture<?> future) {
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

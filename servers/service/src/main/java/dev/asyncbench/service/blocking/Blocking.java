package dev.asyncbench.service.blocking;

import dev.asyncbench.metrics.Activity;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Pace;
import dev.asyncbench.service.steps.Permits;
import dev.asyncbench.service.steps.StepFailure;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Blocking forms of the waits that both interpreters share. Each holds the current thread, and
 * throws {@link StepFailure} if it is cancelled.
 */
final class Blocking {
  private Blocking() {}

  static void sleep(Duration duration, Pace pace, Cancellation cancellation) {
    CompletableFuture<Boolean> pause = cancellation.guard(pace.beginPause());
    cancellation.stopwatch().switchTo(Activity.PAUSE);
    parkAtMost(pace.delayNanos(duration.toNanos()), pause);
    cancellation.stopwatch().switchTo(Activity.CPU);
    pause.complete(true);
    pause.join();
  }

  /**
   * Takes a permit, or throws the failure if none comes in time.
   *
   * @param longest null to wait for any time
   */
  static void acquire(
      Permits permits,
      Activity waiting,
      @Nullable Duration longest,
      Supplier<StepFailure> tooLong,
      Cancellation cancellation) {
    CompletableFuture<Boolean> turn = permits.acquire();
    if (longest == null) {
      await(turn, waiting, cancellation);
    } else if (!turn.isDone()) {
      cancellation.stopwatch().switchTo(waiting);
      parkAtMost(longest.toNanos(), cancellation.guard(turn));
      cancellation.stopwatch().switchTo(Activity.CPU);
      if (!turn.isDone()) {
        turn.completeExceptionally(tooLong.get());
      }
    }
    turn.join();
  }

  /** Waits for a future, with the time put down to an activity. */
  static <T> T await(CompletableFuture<T> future, Activity waiting, Cancellation cancellation) {
    cancellation.stopwatch().switchTo(waiting);
    try {
      return cancellation.guard(future).join();
    } finally {
      cancellation.stopwatch().switchTo(Activity.CPU);
    }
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

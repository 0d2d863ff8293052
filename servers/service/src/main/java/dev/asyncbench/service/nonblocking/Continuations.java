package dev.asyncbench.service.nonblocking;

import dev.asyncbench.metrics.Activity;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Stopwatch;
import dev.asyncbench.service.steps.Yields;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Makes the code after a future run on the request's event loop. Call it on that loop. */
@SuppressWarnings("FutureReturnValueIgnored")
final class Continuations {
  private Continuations() {}

  /** With no hop if the future completes on the loop. */
  static <T> CompletableFuture<T> onLoop(Loop loop, CompletableFuture<T> awaited) {
    return through(loop::resume, awaited);
  }

  /**
   * As a new task of the loop. A waiter in a queue needs this: resumed in place, each would run on
   * top of the one before, and a long queue would overflow the stack.
   */
  static <T> CompletableFuture<T> asNewTask(Loop loop, CompletableFuture<T> awaited) {
    return through(loop, awaited);
  }

  /** Fails the future if it is cancelled, or not done in time. */
  static <T> CompletableFuture<T> within(
      Duration longest,
      Supplier<StepFailure> tooLong,
      CompletableFuture<T> awaited,
      Cancellation cancellation,
      Loop loop) {
    if (awaited.isDone()) {
      return awaited;
    }
    Loop.Alarm alarm =
        loop.schedule(longest.toNanos(), () -> awaited.completeExceptionally(tooLong.get()));
    return cancellation.guard(awaited).whenComplete((_, _) -> alarm.cancel());
  }

  /** Puts the request back on the CPU when its wait has ended. */
  static <T> CompletableFuture<T> thenRunning(CompletableFuture<T> waiting, Stopwatch stopwatch) {
    return waiting.whenComplete((_, _) -> stopwatch.switchTo(Activity.CPU));
  }

  private static <T> CompletableFuture<T> through(Executor executor, CompletableFuture<T> awaited) {
    if (awaited.isDone()) {
      return awaited;
    }
    var resumed = new CompletableFuture<T>();
    awaited.whenComplete(
        (value, failure) -> executor.execute(() -> Yields.settle(resumed, value, failure)));
    return resumed;
  }
}

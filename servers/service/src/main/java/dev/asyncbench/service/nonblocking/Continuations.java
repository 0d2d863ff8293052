package dev.asyncbench.service.nonblocking;

import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.Yields;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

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

package dev.asyncbench.service;

import dev.asyncbench.service.blocking.BlockingClient;
import dev.asyncbench.service.blocking.Workers;
import dev.asyncbench.service.nonblocking.NonBlockingClient;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Stopwatch;
import dev.asyncbench.service.steps.Yields;
import java.util.concurrent.CompletableFuture;

/**
 * Blocking on the surface: a pool thread starts each call asynchronously and waits for it. The code
 * that ends the wait needs a thread of the same pool, so a pool full of waiters never moves again.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class SyncOverAsyncModel {
  private SyncOverAsyncModel() {}

  static Server build(ServerBuilder builder) {
    Workers pool = builder.boundedPool();
    Workers continuations =
        switch (builder.settings().continuation()) {
          case POOL -> builder.pastQueueLimit();
          case ELSEWHERE -> builder.callersThread();
        };
    var interpreter =
        builder.blocking(
            target -> blockOn(builder.apacheAsyncClient(target), builder.timers(), continuations),
            builder.platformThreads("fork"));
    return builder.undertow(interpreter.on(pool));
  }

  private static BlockingClient blockOn(
      NonBlockingClient client, Loop timers, Workers continuations) {
    return cancellation -> {
      // Its own, since a call that is given up ends after the request has moved on.
      Stopwatch stopwatch = cancellation.stopwatch().branch();
      CompletableFuture<byte[]> reply = client.call(timers, stopwatch);
      var continued = new CompletableFuture<byte[]>();
      reply.whenComplete(
          (_, _) -> Yields.relay(continuations.start(reply::join, stopwatch), continued));
      try {
        return cancellation.guard(continued).join();
      } catch (StepFailure failure) {
        reply.completeExceptionally(failure);
        throw failure;
      } finally {
        cancellation.stopwatch().adopt(stopwatch);
      }
    };
  }
}

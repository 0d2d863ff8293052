package dev.asyncbench.service;

import dev.asyncbench.service.blocking.BlockingClient;
import dev.asyncbench.service.blocking.Workers;
import dev.asyncbench.service.nonblocking.NonBlockingClient;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.StepFailure;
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
          case POOL -> pool;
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
      CompletableFuture<byte[]> reply = client.call(timers);
      var continued = new CompletableFuture<byte[]>();
      reply.whenComplete(
          (_, _) ->
              continuations
                  .start(reply::join)
                  .whenComplete((body, failure) -> Yields.settle(continued, body, failure)));
      try {
        return cancellation.guard(continued).join();
      } catch (StepFailure failure) {
        reply.completeExceptionally(failure);
        throw failure;
      }
    };
  }
}

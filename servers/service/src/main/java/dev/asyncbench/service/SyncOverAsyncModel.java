package dev.asyncbench.service;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.service.blocking.BlockingClient;
import dev.asyncbench.service.blocking.BlockingTransaction;
import dev.asyncbench.service.blocking.Workers;
import dev.asyncbench.service.nonblocking.NonBlockingClient;
import dev.asyncbench.service.nonblocking.NonBlockingTransaction;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Stopwatch;
import dev.asyncbench.service.steps.Yields;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;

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
            target ->
                new Waiting(builder.apacheAsyncClient(target), builder.timers(), continuations),
            builder.platformThreads("fork"));
    return builder.undertow(interpreter.on(pool));
  }

  private record Waiting(NonBlockingClient client, Loop timers, Workers continuations)
      implements BlockingClient {
    @Override
    public byte[] call(Cancellation cancellation) {
      return blockOn(stopwatch -> client.call(timers, stopwatch), cancellation);
    }

    @Override
    public BlockingTransaction begin(Cancellation cancellation) {
      var opening = new AtomicReference<CompletableFuture<NonBlockingTransaction>>();
      try {
        blockOn(
            stopwatch -> {
              opening.set(client.begin(timers, stopwatch));
              return requireNonNull(opening.get()).thenApply(_ -> Yields.NOTHING);
            },
            cancellation);
      } catch (StepFailure failure) {
        CompletableFuture<NonBlockingTransaction> abandoned = requireNonNull(opening.get());
        abandoned.completeExceptionally(failure);
        abandoned.thenAccept(begun -> begun.end(false, timers));
        throw failure;
      }
      NonBlockingTransaction begun = requireNonNull(opening.get()).join();
      return new WaitingTransaction(new Waiting(begun, timers, continuations), begun);
    }

    byte[] blockOn(
        Function<Stopwatch, CompletableFuture<byte[]>> start, Cancellation cancellation) {
      // Its own, since a call that is given up ends after the request has moved on.
      Stopwatch stopwatch = cancellation.stopwatch().branch();
      CompletableFuture<byte[]> reply = start.apply(stopwatch);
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
    }
  }

  private record WaitingTransaction(Waiting calls, NonBlockingTransaction transaction)
      implements BlockingTransaction {
    @Override
    public byte[] call(Cancellation cancellation) {
      return calls.call(cancellation);
    }

    @Override
    public void end(boolean commit) {
      calls.blockOn(_ -> transaction.end(commit, calls.timers), new Cancellation());
    }
  }
}

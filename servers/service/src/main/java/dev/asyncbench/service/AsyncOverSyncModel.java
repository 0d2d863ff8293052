package dev.asyncbench.service;

import dev.asyncbench.service.blocking.BlockingClient;
import dev.asyncbench.service.blocking.BlockingTransaction;
import dev.asyncbench.service.blocking.Workers;
import dev.asyncbench.service.nonblocking.NonBlockingClient;
import dev.asyncbench.service.nonblocking.NonBlockingTransaction;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.Stopwatch;
import dev.asyncbench.service.steps.Yields;
import java.util.concurrent.CompletableFuture;

/** Non-blocking on the surface: each call is a blocking one, handed to a bounded pool. */
@SuppressWarnings("FutureReturnValueIgnored")
final class AsyncOverSyncModel {
  private AsyncOverSyncModel() {}

  static Server build(ServerBuilder builder) {
    Workers pool = builder.boundedPool();
    Workers pastLimit = builder.pastQueueLimit();
    return builder.netty(
        builder.nonBlocking(
            target -> new Wrapped(builder.blockingClient(target), pool, pastLimit)));
  }

  /** A full queue may refuse any work but the end of a transaction, which frees a connection. */
  private record Wrapped(BlockingClient client, Workers pool, Workers pastLimit)
      implements NonBlockingClient {
    @Override
    public CompletableFuture<byte[]> call(Loop loop) {
      return call(loop, new Stopwatch());
    }

    @Override
    public CompletableFuture<byte[]> call(Loop loop, Stopwatch stopwatch) {
      var cancellation = new Cancellation(stopwatch);
      CompletableFuture<byte[]> reply = pool.start(() -> client.call(cancellation), stopwatch);
      reply.exceptionally(
          _ -> {
            cancellation.cancel();
            return Yields.NOTHING;
          });
      return reply;
    }

    @Override
    public CompletableFuture<NonBlockingTransaction> begin(Loop loop, Stopwatch stopwatch) {
      var cancellation = new Cancellation(stopwatch);
      var opened = new CompletableFuture<NonBlockingTransaction>();
      pool.start(
              () -> {
                BlockingTransaction begun = client.begin(cancellation);
                new WrappedTransaction(new Wrapped(begun, pool, pastLimit), begun)
                    .handTo(opened, loop);
                return Yields.NOTHING;
              },
              stopwatch)
          .exceptionally(
              failure -> {
                opened.completeExceptionally(failure);
                return Yields.NOTHING;
              });
      opened.whenComplete((_, _) -> cancellation.cancel());
      return opened;
    }
  }

  private record WrappedTransaction(Wrapped calls, BlockingTransaction transaction)
      implements NonBlockingTransaction {
    @Override
    public CompletableFuture<byte[]> call(Loop loop) {
      return calls.call(loop);
    }

    @Override
    public CompletableFuture<byte[]> call(Loop loop, Stopwatch stopwatch) {
      return calls.call(loop, stopwatch);
    }

    @Override
    public CompletableFuture<byte[]> end(boolean commit, Loop loop) {
      return calls.pastLimit.start(
          () -> {
            transaction.end(commit);
            return Yields.NOTHING;
          });
    }
  }
}

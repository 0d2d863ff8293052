package dev.asyncbench.service;

import dev.asyncbench.service.blocking.BlockingClient;
import dev.asyncbench.service.blocking.Workers;
import dev.asyncbench.service.nonblocking.NonBlockingClient;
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
    return builder.netty(
        builder.nonBlocking(target -> new Wrapped(builder.blockingClient(target), pool)));
  }

  private record Wrapped(BlockingClient client, Workers pool) implements NonBlockingClient {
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
  }
}

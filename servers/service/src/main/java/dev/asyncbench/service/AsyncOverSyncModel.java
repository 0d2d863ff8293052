package dev.asyncbench.service;

import dev.asyncbench.service.blocking.BlockingClient;
import dev.asyncbench.service.blocking.Workers;
import dev.asyncbench.service.nonblocking.NonBlockingClient;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Yields;
import java.util.concurrent.CompletableFuture;

/** Non-blocking on the surface: each call is a blocking one, handed to a bounded pool. */
@SuppressWarnings("FutureReturnValueIgnored")
final class AsyncOverSyncModel {
  private AsyncOverSyncModel() {}

  static Server build(ServerBuilder builder) {
    Workers pool = builder.boundedPool();
    return builder.netty(builder.nonBlocking(target -> wrap(builder.blockingClient(target), pool)));
  }

  private static NonBlockingClient wrap(BlockingClient client, Workers pool) {
    return _ -> {
      var cancellation = new Cancellation();
      CompletableFuture<byte[]> reply = pool.start(() -> client.call(cancellation));
      reply.exceptionally(
          _ -> {
            cancellation.cancel();
            return Yields.NOTHING;
          });
      return reply;
    };
  }
}

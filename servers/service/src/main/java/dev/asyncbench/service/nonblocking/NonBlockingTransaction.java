package dev.asyncbench.service.nonblocking;

import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.Stopwatch;
import dev.asyncbench.service.steps.Yields;
import java.util.concurrent.CompletableFuture;

/** One connection, whose calls are those of a transaction. */
public interface NonBlockingTransaction extends NonBlockingClient {
  /**
   * Commits or rolls back, and gives the connection up. The future yields nothing, and fails if it
   * was to commit and could not.
   */
  CompletableFuture<byte[]> end(boolean commit, Loop loop);

  /** For a client with nothing to begin: an HTTP one, or a transaction that a nested one joins. */
  static NonBlockingTransaction over(NonBlockingClient client) {
    return new NonBlockingTransaction() {
      @Override
      public CompletableFuture<byte[]> call(Loop loop) {
        return client.call(loop);
      }

      @Override
      public CompletableFuture<byte[]> call(Loop loop, Stopwatch stopwatch) {
        return client.call(loop, stopwatch);
      }

      @Override
      public CompletableFuture<byte[]> end(boolean commit, Loop loop) {
        return CompletableFuture.completedFuture(Yields.NOTHING);
      }
    };
  }

  /** Gives it to a caller, or rolls it back if that caller has stopped waiting. */
  default void handTo(CompletableFuture<NonBlockingTransaction> caller, Loop loop) {
    if (!caller.complete(this)) {
      var _ = end(false, loop);
    }
  }
}

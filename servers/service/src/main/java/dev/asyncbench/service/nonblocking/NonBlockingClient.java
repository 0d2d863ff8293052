package dev.asyncbench.service.nonblocking;

import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.Stopwatch;
import java.util.concurrent.CompletableFuture;

/** Calls one backend without holding a thread. */
public interface NonBlockingClient extends AutoCloseable {
  /**
   * Starts a call from the given loop. The future gives the body of the reply or a {@link
   * StepFailure}, on any thread. Failing it from outside aborts the call and frees its connection.
   */
  CompletableFuture<byte[]> call(Loop loop);

  /** The same, with the call's waits on a stopwatch. The caller switches it back. */
  default CompletableFuture<byte[]> call(Loop loop, Stopwatch stopwatch) {
    stopwatch.callSent();
    return call(loop);
  }

  /**
   * Takes a connection, which the caller must give up by ending the transaction. Failing the future
   * from outside gives up the wait for one.
   */
  default CompletableFuture<NonBlockingTransaction> begin(Loop loop, Stopwatch stopwatch) {
    return CompletableFuture.completedFuture(NonBlockingTransaction.over(this));
  }

  @Override
  default void close() {}
}

package dev.asyncbench.service.nonblocking;

import dev.asyncbench.service.steps.Loop;
import java.util.concurrent.CompletableFuture;

/** Calls one backend without holding a thread. */
public interface NonBlockingClient extends AutoCloseable {
  /**
   * Starts a call from the given loop. The future gives the body of the reply or a {@link
   * StepFailure}, on any thread. Failing it from outside aborts the call and frees its connection.
   */
  CompletableFuture<byte[]> call(Loop loop);

  @Override
  default void close() {}
}

package dev.asyncbench.service.blocking;

import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Target;
import java.util.concurrent.CompletableFuture;

/** Puts a client behind the connection limit and the meters that every model has. */
public record MatchedBlockingClient(Target target, BlockingClient library)
    implements BlockingClient {
  @Override
  public byte[] call(Cancellation cancellation) {
    long beganAt = target.callBegan();
    try {
      byte[] body = callInTurn(cancellation);
      target.callEnded(beganAt, null);
      return body;
    } catch (Throwable failure) {
      target.callEnded(beganAt, failure);
      throw failure;
    }
  }

  private byte[] callInTurn(Cancellation cancellation) {
    CompletableFuture<Boolean> turn = target.permits().acquire();
    if (!turn.isDone()) {
      Waiting.atMost(target.timeout().toNanos(), cancellation.guard(turn));
      turn.completeExceptionally(StepFailure.Kind.TIMEOUT.failure());
    }
    turn.join();
    try {
      return library.call(cancellation);
    } finally {
      target.permits().release();
    }
  }

  @Override
  public void close() {
    library.close();
  }
}

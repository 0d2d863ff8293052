package dev.asyncbench.service.nonblocking;

import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Target;
import dev.asyncbench.service.steps.Yields;
import java.util.concurrent.CompletableFuture;

/** Puts a client behind the connection limit, the timeout and the meters that every model has. */
@SuppressWarnings("FutureReturnValueIgnored")
public record MatchedNonBlockingClient(Target target, NonBlockingClient library)
    implements NonBlockingClient {
  @Override
  public CompletableFuture<byte[]> call(Loop loop) {
    long beganAt = target.callBegan();
    var outcome = new CompletableFuture<byte[]>();
    var cancellation = new Cancellation();
    Continuations.asNewTask(loop, limited(target.permits().acquire(), cancellation, loop))
        .thenCompose(_ -> callInTurn(cancellation, loop))
        .whenComplete(
            (body, failure) -> {
              target.callEnded(beganAt, failure);
              Yields.settle(outcome, body, failure);
            });
    outcome.exceptionally(
        _ -> {
          cancellation.cancel();
          return Yields.NOTHING;
        });
    return outcome;
  }

  private CompletableFuture<byte[]> callInTurn(Cancellation cancellation, Loop loop) {
    CompletableFuture<byte[]> reply =
        cancellation.isCancelled()
            ? CompletableFuture.failedFuture(StepFailure.Kind.CANCELLED.failure())
            : limited(library.call(loop), cancellation, loop);
    return reply.whenComplete((_, _) -> target.permits().release());
  }

  private <T> CompletableFuture<T> limited(
      CompletableFuture<T> awaited, Cancellation cancellation, Loop loop) {
    if (awaited.isDone()) {
      return awaited;
    }
    Loop.Alarm alarm =
        loop.schedule(
            target.timeout().toNanos(),
            () -> awaited.completeExceptionally(StepFailure.Kind.TIMEOUT.failure()));
    return cancellation.guard(awaited).whenComplete((_, _) -> alarm.cancel());
  }

  @Override
  public void close() {
    library.close();
  }
}

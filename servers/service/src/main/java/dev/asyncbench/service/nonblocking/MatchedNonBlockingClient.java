package dev.asyncbench.service.nonblocking;

import dev.asyncbench.metrics.Activity;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Stopwatch;
import dev.asyncbench.service.steps.Target;
import dev.asyncbench.service.steps.Yields;
import java.util.concurrent.CompletableFuture;

/** Puts a client behind the connection limit, the timeout and the meters that every model has. */
@SuppressWarnings("FutureReturnValueIgnored")
public record MatchedNonBlockingClient(Target target, NonBlockingClient library)
    implements NonBlockingClient {
  @Override
  public CompletableFuture<byte[]> call(Loop loop) {
    return call(loop, new Stopwatch());
  }

  @Override
  public CompletableFuture<byte[]> call(Loop loop, Stopwatch stopwatch) {
    long beganAt = target.callBegan();
    var outcome = new CompletableFuture<byte[]>();
    var cancellation = new Cancellation(stopwatch);
    CompletableFuture<Boolean> turn = target.permits().acquire();
    if (!turn.isDone()) {
      stopwatch.switchTo(Activity.CONNECTION);
    }
    Continuations.asNewTask(
            loop,
            Continuations.within(
                target.connectionWait(), target::noConnection, turn, cancellation, loop))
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
            : Continuations.within(
                target.timeout(),
                StepFailure.Kind.TIMEOUT::failure,
                library.call(loop, cancellation.stopwatch()),
                cancellation,
                loop);
    return reply.whenComplete((_, _) -> target.permits().release());
  }

  @Override
  public void close() {
    library.close();
  }
}

package dev.asyncbench.service.nonblocking;

import dev.asyncbench.metrics.Activity;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.Permits;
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
    return call(library, target.permits(), loop, stopwatch);
  }

  @Override
  public CompletableFuture<NonBlockingTransaction> begin(Loop loop, Stopwatch stopwatch) {
    var opened = new CompletableFuture<NonBlockingTransaction>();
    var cancellation = new Cancellation(stopwatch);
    acquire(target.permits(), cancellation, loop)
        .thenCompose(_ -> beginInTurn(loop, stopwatch))
        .whenComplete(
            (begun, failure) -> {
              if (failure == null) {
                new OneConnection(this, begun, new Permits(1)).handTo(opened, loop);
              } else {
                opened.completeExceptionally(failure);
              }
            });
    opened.whenComplete((_, _) -> cancellation.cancel());
    return opened;
  }

  private CompletableFuture<NonBlockingTransaction> beginInTurn(Loop loop, Stopwatch stopwatch) {
    stopwatch.switchTo(Activity.BACKEND);
    return library
        .begin(loop, stopwatch)
        .whenComplete(
            (_, failure) -> {
              if (failure != null) {
                target.permits().release();
              }
            });
  }

  /** The calls of parallel branches take turns on it. */
  private record OneConnection(
      MatchedNonBlockingClient owner, NonBlockingTransaction library, Permits turn)
      implements NonBlockingTransaction {
    @Override
    public CompletableFuture<byte[]> call(Loop loop) {
      return call(loop, new Stopwatch());
    }

    @Override
    public CompletableFuture<byte[]> call(Loop loop, Stopwatch stopwatch) {
      return owner.call(library, turn, loop, stopwatch);
    }

    @Override
    public CompletableFuture<byte[]> end(boolean commit, Loop loop) {
      return turn.acquire()
          .thenCompose(_ -> library.end(commit, loop))
          .whenComplete((_, _) -> owner.target.permits().release());
    }
  }

  private CompletableFuture<byte[]> call(
      NonBlockingClient client, Permits connections, Loop loop, Stopwatch stopwatch) {
    long beganAt = target.callBegan();
    var outcome = new CompletableFuture<byte[]>();
    var cancellation = new Cancellation(stopwatch);
    acquire(connections, cancellation, loop)
        .thenCompose(
            _ ->
                callInTime(client, cancellation, loop)
                    .whenComplete((_, _) -> connections.release()))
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

  private CompletableFuture<Boolean> acquire(
      Permits connections, Cancellation cancellation, Loop loop) {
    CompletableFuture<Boolean> turn = connections.acquire();
    if (!turn.isDone()) {
      cancellation.stopwatch().switchTo(Activity.CONNECTION);
    }
    return Continuations.asNewTask(
        loop,
        Continuations.within(
            target.connectionWait(), target::noConnection, turn, cancellation, loop));
  }

  private CompletableFuture<byte[]> callInTime(
      NonBlockingClient client, Cancellation cancellation, Loop loop) {
    return cancellation.isCancelled()
        ? CompletableFuture.failedFuture(StepFailure.Kind.CANCELLED.failure())
        : Continuations.within(
            target.timeout(),
            StepFailure.Kind.TIMEOUT::failure,
            client.call(loop, cancellation.stopwatch()),
            cancellation,
            loop);
  }

  @Override
  public void close() {
    library.close();
  }
}

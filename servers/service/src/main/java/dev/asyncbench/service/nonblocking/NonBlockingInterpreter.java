package dev.asyncbench.service.nonblocking;

import static dev.asyncbench.service.steps.StepFailure.Kind.CANCELLED;
import static dev.asyncbench.service.steps.StepFailure.Kind.REJECTED;
import static dev.asyncbench.service.steps.StepFailure.Kind.TIMEOUT;
import static dev.asyncbench.service.steps.Yields.NOTHING;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.asyncbench.service.steps.Branches;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Engine;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.Permits;
import dev.asyncbench.service.steps.SharedState;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Yields;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/**
 * Runs steps on the request's event loop, and gives the loop back while they wait. Each kind of
 * step has a method here, and one of the same name in {@code BlockingInterpreter}. Each method is
 * called on that loop, and its future completes there.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class NonBlockingInterpreter implements Engine {
  private final Map<String, NonBlockingClient> clients;
  private final SharedState state;

  public NonBlockingInterpreter(Map<String, NonBlockingClient> clients, SharedState state) {
    this.clients = clients;
    this.state = state;
  }

  @Override
  public CompletableFuture<byte[]> serve(Step workload, Loop loop) {
    return run(workload, new Cancellation(), loop);
  }

  @Override
  public CompletableFuture<byte[]> startAside(Step step, Loop loop) {
    return run(step, new Cancellation(), loop);
  }

  private CompletableFuture<byte[]> run(Step step, Cancellation cancellation, Loop loop) {
    if (cancellation.isCancelled()) {
      return failedFuture(CANCELLED.failure());
    }
    return switch (step) {
      case Step.Call call -> call(call, cancellation, loop);
      case Step.Compute compute -> compute(compute);
      case Step.Wait wait -> wait(wait, cancellation, loop);
      case Step.Sequence sequence -> sequence(sequence, new ArrayList<>(), cancellation, loop);
      case Step.Parallel parallel -> parallel(parallel, cancellation, loop);
      case Step.Timeout timeout -> timeout(timeout, cancellation, loop);
      case Step.Retry retry -> retry(retry, 1, cancellation, loop);
      case Step.Cache cache -> cache(cache, cancellation, loop);
      case Step.Limit limit -> limit(limit, cancellation, loop);
      case Step.Detach detach -> detach(detach, loop);
    };
  }

  private CompletableFuture<byte[]> call(Step.Call call, Cancellation cancellation, Loop loop) {
    NonBlockingClient client = requireNonNull(clients.get(call.backend()));
    return Continuations.onLoop(loop, cancellation.guard(client.call(loop)));
  }

  private CompletableFuture<byte[]> compute(Step.Compute compute) {
    state.pace().compute(compute.duration());
    return completedFuture(NOTHING);
  }

  private CompletableFuture<byte[]> wait(Step.Wait wait, Cancellation cancellation, Loop loop) {
    return pause(wait.duration(), cancellation, loop);
  }

  /** Steps that are done at once are taken in a loop: chaining them would deepen the stack. */
  private CompletableFuture<byte[]> sequence(
      Step.Sequence sequence, List<byte[]> parts, Cancellation cancellation, Loop loop) {
    while (parts.size() < sequence.steps().size()) {
      CompletableFuture<byte[]> next = run(sequence.steps().get(parts.size()), cancellation, loop);
      if (next.state() != Future.State.SUCCESS) {
        return next.thenCompose(
            part -> {
              parts.add(part);
              return sequence(sequence, parts, cancellation, loop);
            });
      }
      parts.add(next.resultNow());
    }
    return completedFuture(Yields.join(parts));
  }

  private CompletableFuture<byte[]> parallel(
      Step.Parallel parallel, Cancellation cancellation, Loop loop) {
    return Branches.start(parallel.steps(), cancellation, (branch, its) -> run(branch, its, loop));
  }

  private CompletableFuture<byte[]> timeout(Step.Timeout timeout, Cancellation outer, Loop loop) {
    Cancellation inner = outer.within(timeout.after());
    Loop.Alarm alarm = loop.schedule(timeout.after().toNanos(), inner::cancel);
    return run(timeout.body(), inner, loop)
        .handle(
            (yielded, failure) -> {
              alarm.cancel();
              if (!inner.isCancelled()) {
                if (failure != null) {
                  throw StepFailure.of(failure);
                }
                return yielded;
              }
              if (outer.isCancelled()) {
                throw CANCELLED.failure();
              }
              if (timeout.then() == Step.Timeout.Then.FAIL) {
                throw TIMEOUT.failure();
              }
              return NOTHING;
            });
  }

  private CompletableFuture<byte[]> retry(
      Step.Retry retry, int attempt, Cancellation cancellation, Loop loop) {
    return run(retry.body(), cancellation, loop)
        .exceptionallyCompose(
            failure -> {
              if (attempt >= retry.attempts() || cancellation.isCancelled()) {
                return failedFuture(failure);
              }
              return pause(retry.backoff(), cancellation, loop)
                  .thenCompose(_ -> retry(retry, attempt + 1, cancellation, loop));
            });
  }

  private CompletableFuture<byte[]> cache(Step.Cache cache, Cancellation cancellation, Loop loop) {
    CompletableFuture<byte[]> value = state.entry(cache).get(body -> startAside(body, loop));
    return Continuations.onLoop(loop, cancellation.guard(value));
  }

  private CompletableFuture<byte[]> limit(Step.Limit limit, Cancellation cancellation, Loop loop) {
    Permits permits = state.permits(limit);
    Supplier<CompletableFuture<byte[]>> body =
        () -> run(limit.body(), cancellation, loop).whenComplete((_, _) -> permits.release());
    if (limit.whenFull() == Step.Limit.WhenFull.QUEUE) {
      return Continuations.asNewTask(loop, cancellation.guard(permits.acquire()))
          .thenCompose(_ -> body.get());
    }
    return permits.tryAcquire() ? body.get() : failedFuture(REJECTED.failure());
  }

  private CompletableFuture<byte[]> detach(Step.Detach detach, Loop loop) {
    return completedFuture(state.detach(() -> startAside(detach.body(), loop)));
  }

  private CompletableFuture<byte[]> pause(Duration duration, Cancellation cancellation, Loop loop) {
    CompletableFuture<Boolean> pause = cancellation.guard(state.pace().beginPause());
    Loop.Alarm alarm =
        loop.schedule(state.pace().delayNanos(duration.toNanos()), () -> pause.complete(true));
    return Continuations.onLoop(loop, pause)
        .whenComplete((_, _) -> alarm.cancel())
        .thenApply(_ -> NOTHING);
  }
}

package dev.asyncbench.service.blocking;

import static dev.asyncbench.service.steps.StepFailure.Kind.CANCELLED;
import static dev.asyncbench.service.steps.StepFailure.Kind.REJECTED;
import static dev.asyncbench.service.steps.StepFailure.Kind.TIMEOUT;
import static dev.asyncbench.service.steps.Yields.NOTHING;
import static java.util.Objects.requireNonNull;

import dev.asyncbench.service.steps.Branches;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Engine;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.Permits;
import dev.asyncbench.service.steps.SharedState;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.TimerThread;
import dev.asyncbench.service.steps.Yields;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * Runs steps on the caller's thread, and holds it while they wait. Its methods match those of
 * {@code NonBlockingInterpreter} one for one. Any thread may call it.
 */
public final class BlockingInterpreter {
  private final Map<String, BlockingClient> clients;
  private final SharedState state;
  private final Workers forks;
  private final TimerThread timers;

  /** Parallel branches, detached steps and cache renewals run on {@code forks}. */
  public BlockingInterpreter(
      Map<String, BlockingClient> clients, SharedState state, Workers forks, TimerThread timers) {
    this.clients = clients;
    this.state = state;
    this.forks = forks;
    this.timers = timers;
  }

  /** Serves each request on one of these workers. */
  public Engine on(Workers workers) {
    return new Engine() {
      @Override
      public CompletableFuture<byte[]> serve(Step workload, Loop loop) {
        return workers.start(() -> run(workload, new Cancellation()));
      }

      @Override
      public CompletableFuture<byte[]> startAside(Step step, Loop loop) {
        return aside(step);
      }
    };
  }

  private byte[] run(Step step, Cancellation cancellation) {
    if (cancellation.isCancelled()) {
      throw CANCELLED.failure();
    }
    return switch (step) {
      case Step.Call call -> requireNonNull(clients.get(call.backend())).call(cancellation);
      case Step.Compute compute -> compute(compute);
      case Step.Wait wait -> pause(wait.duration(), cancellation);
      case Step.Sequence sequence -> sequence(sequence, cancellation);
      case Step.Parallel parallel ->
          Branches.start(parallel.steps(), cancellation, this::fork).join();
      case Step.Timeout timeout -> timeout(timeout, cancellation);
      case Step.Retry retry -> retry(retry, cancellation);
      case Step.Cache cache -> cancellation.guard(state.entry(cache).get(this::aside)).join();
      case Step.Limit limit -> limit(limit, cancellation);
      case Step.Detach detach -> state.detach(() -> aside(detach.body()));
    };
  }

  private byte[] compute(Step.Compute compute) {
    state.pace().compute(compute.duration());
    return NOTHING;
  }

  private byte[] pause(Duration duration, Cancellation cancellation) {
    CompletableFuture<Boolean> pause = cancellation.guard(state.pace().beginPause());
    Waiting.atMost(state.pace().delayNanos(duration.toNanos()), pause);
    pause.complete(true);
    pause.join();
    return NOTHING;
  }

  private byte[] sequence(Step.Sequence sequence, Cancellation cancellation) {
    List<byte[]> parts = new ArrayList<>();
    for (Step step : sequence.steps()) {
      parts.add(run(step, cancellation));
    }
    return Yields.join(parts);
  }

  private byte[] timeout(Step.Timeout timeout, Cancellation outer) {
    Cancellation inner = outer.within(timeout.after());
    Loop.Alarm alarm = timers.schedule(timeout.after().toNanos(), inner::cancel);
    try {
      byte[] yielded = run(timeout.body(), inner);
      if (!inner.isCancelled()) {
        return yielded;
      }
    } catch (StepFailure failure) {
      if (!inner.isCancelled()) {
        throw failure;
      }
    } finally {
      alarm.cancel();
    }
    if (outer.isCancelled()) {
      throw CANCELLED.failure();
    }
    if (timeout.then() == Step.Timeout.Then.FAIL) {
      throw TIMEOUT.failure();
    }
    return NOTHING;
  }

  private byte[] retry(Step.Retry retry, Cancellation cancellation) {
    for (int attempt = 1; ; attempt++) {
      try {
        return run(retry.body(), cancellation);
      } catch (StepFailure failure) {
        if (attempt >= retry.attempts() || cancellation.isCancelled()) {
          throw failure;
        }
      }
      pause(retry.backoff(), cancellation);
    }
  }

  private byte[] limit(Step.Limit limit, Cancellation cancellation) {
    Permits permits = state.permits(limit);
    if (limit.whenFull() == Step.Limit.WhenFull.QUEUE) {
      cancellation.guard(permits.acquire()).join();
    } else if (!permits.tryAcquire()) {
      throw REJECTED.failure();
    }
    try {
      return run(limit.body(), cancellation);
    } finally {
      permits.release();
    }
  }

  private CompletableFuture<byte[]> aside(Step step) {
    return fork(step, new Cancellation());
  }

  private CompletableFuture<byte[]> fork(Step step, Cancellation cancellation) {
    return forks.start(() -> run(step, cancellation));
  }
}

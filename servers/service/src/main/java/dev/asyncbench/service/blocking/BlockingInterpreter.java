package dev.asyncbench.service.blocking;

import static dev.asyncbench.service.steps.StepFailure.Kind.CANCELLED;
import static dev.asyncbench.service.steps.StepFailure.Kind.REJECTED;
import static dev.asyncbench.service.steps.StepFailure.Kind.TIMEOUT;
import static dev.asyncbench.service.steps.Yields.NOTHING;
import static java.util.Objects.requireNonNull;

import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Engine;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.Permits;
import dev.asyncbench.service.steps.SharedState;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.TimerThread;
import dev.asyncbench.service.steps.Yields;
import dev.asyncbench.workload.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Runs steps on the caller's thread, and holds it while they wait. Each kind of step has a method
 * here, and one of the same name in {@code NonBlockingInterpreter}. Any thread may call it.
 */
public final class BlockingInterpreter {
  private final Map<String, BlockingClient> clients;
  private final SharedState state;
  private final Forks forks;
  private final TimerThread timers;

  /** Parallel branches, detached steps and cache renewals run on {@code forks}. */
  public BlockingInterpreter(
      Map<String, BlockingClient> clients, SharedState state, Workers forks, TimerThread timers) {
    this.clients = clients;
    this.state = state;
    this.timers = timers;
    this.forks = new Forks(this, forks, state);
  }

  /** Serves each request on one of these workers. */
  public Engine on(Workers workers) {
    return new BlockingEngine(this, workers, forks);
  }

  byte[] run(Step step, Cancellation cancellation) {
    if (cancellation.isCancelled()) {
      throw CANCELLED.failure();
    }
    return switch (step) {
      case Step.Call call -> call(call, cancellation);
      case Step.Compute compute -> compute(compute);
      case Step.Wait wait -> wait(wait, cancellation);
      case Step.Sequence sequence -> sequence(sequence, cancellation);
      case Step.Parallel parallel -> parallel(parallel, cancellation);
      case Step.Timeout timeout -> timeout(timeout, cancellation);
      case Step.Retry retry -> retry(retry, cancellation);
      case Step.Cache cache -> cache(cache, cancellation);
      case Step.Limit limit -> limit(limit, cancellation);
      case Step.Detach detach -> detach(detach);
    };
  }

  private byte[] call(Step.Call call, Cancellation cancellation) {
    BlockingClient client = requireNonNull(clients.get(call.backend()));
    return client.call(cancellation);
  }

  private byte[] compute(Step.Compute compute) {
    state.pace().compute(compute.duration());
    return NOTHING;
  }

  private byte[] wait(Step.Wait wait, Cancellation cancellation) {
    Blocking.sleep(wait.duration(), state.pace(), cancellation);
    return NOTHING;
  }

  private byte[] sequence(Step.Sequence sequence, Cancellation cancellation) {
    List<byte[]> parts = new ArrayList<>();
    for (Step step : sequence.steps()) {
      parts.add(run(step, cancellation));
    }
    return Yields.join(parts);
  }

  private byte[] parallel(Step.Parallel parallel, Cancellation cancellation) {
    return forks.runAll(parallel.steps(), cancellation);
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
      Blocking.sleep(retry.backoff(), state.pace(), cancellation);
    }
  }

  private byte[] cache(Step.Cache cache, Cancellation cancellation) {
    return forks.getOrRenew(state.entry(cache), cancellation);
  }

  private byte[] limit(Step.Limit limit, Cancellation cancellation) {
    Permits permits = state.permits(limit);
    if (limit.whenFull() == Step.Limit.WhenFull.QUEUE) {
      Blocking.acquire(permits, cancellation);
    } else if (!permits.tryAcquire()) {
      throw REJECTED.failure();
    }
    try {
      return run(limit.body(), cancellation);
    } finally {
      permits.release();
    }
  }

  private byte[] detach(Step.Detach detach) {
    forks.runDetached(detach.body());
    return NOTHING;
  }
}

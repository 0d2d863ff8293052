package dev.asyncbench.service.blocking;

import dev.asyncbench.metrics.Activity;
import dev.asyncbench.service.steps.Branches;
import dev.asyncbench.service.steps.CacheEntry;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.HedgedTries;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.SharedState;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.workload.Step;
import java.util.concurrent.CompletableFuture;

/** Runs steps of the blocking interpreter on other threads. Any thread may call it. */
final class Forks {
  private final BlockingInterpreter interpreter;
  private final Workers workers;
  private final SharedState state;

  Forks(BlockingInterpreter interpreter, Workers workers, SharedState state) {
    this.interpreter = interpreter;
    this.workers = workers;
    this.state = state;
  }

  /** The same threads, for another interpreter's steps. */
  Forks running(BlockingInterpreter other) {
    return new Forks(other, workers, state);
  }

  /** Gives each step a thread, and blocks until all have ended. One failure cancels the rest. */
  byte[] runAll(Step.Parallel parallel, Cancellation cancellation) {
    return Branches.start(parallel, cancellation, this::fork).join();
  }

  /** Runs the first try on this thread, and forks only if a second is due. */
  byte[] runHedged(Step.Hedge hedge, Cancellation cancellation, Loop timers) {
    return HedgedTries.start(
            hedge.after(),
            cancellation,
            timers,
            first -> runHere(hedge.body(), first),
            second -> fork(hedge.body(), second))
        .join();
  }

  /** Blocks only if the entry has no value to serve. Its renewal runs on another thread. */
  byte[] getOrRenew(CacheEntry entry, Cancellation cancellation) {
    return Blocking.await(
        entry.get(body -> fork(body, cancellation.detached())), Activity.BACKEND, cancellation);
  }

  /** Returns at once. The step's outcome is only counted. */
  void runDetached(Step step, Cancellation cancellation) {
    state.detach(() -> fork(step, cancellation.detached()));
  }

  CompletableFuture<byte[]> fork(Step step, Cancellation cancellation) {
    return workers.start(() -> interpreter.run(step, cancellation), cancellation.stopwatch());
  }

  private CompletableFuture<byte[]> runHere(Step step, Cancellation cancellation) {
    try {
      return CompletableFuture.completedFuture(interpreter.run(step, cancellation));
    } catch (StepFailure failure) {
      return CompletableFuture.failedFuture(failure);
    }
  }
}

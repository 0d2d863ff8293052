package dev.asyncbench.service.blocking;

import dev.asyncbench.service.steps.Branches;
import dev.asyncbench.service.steps.CacheEntry;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.SharedState;
import dev.asyncbench.workload.Step;
import java.util.List;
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

  /** Gives each step a thread, and blocks until all have ended. One failure cancels the rest. */
  byte[] runAll(List<Step> steps, Cancellation cancellation) {
    return Branches.start(steps, cancellation, this::fork).join();
  }

  /** Blocks only if the entry has no value to serve. Its renewal runs on another thread. */
  byte[] getOrRenew(CacheEntry entry, Cancellation cancellation) {
    return cancellation.guard(entry.get(this::startInBackground)).join();
  }

  /** Returns at once. The step's outcome is only counted. */
  void runDetached(Step step) {
    state.detach(() -> startInBackground(step));
  }

  /** For work that belongs to no request, so that no request cancels it. */
  CompletableFuture<byte[]> startInBackground(Step step) {
    return fork(step, new Cancellation());
  }

  private CompletableFuture<byte[]> fork(Step step, Cancellation cancellation) {
    return workers.start(() -> interpreter.run(step, cancellation));
  }
}

package dev.asyncbench.service.blocking;

import dev.asyncbench.metrics.Activity;
import dev.asyncbench.network.OsRefusals;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Stopwatch;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;

/**
 * An executor of blocking work, which gives each task's result as a future. Any thread may call it.
 */
public final class Workers {
  private final Executor executor;
  private final OsRefusals refusals;

  public Workers(Executor executor, OsRefusals refusals) {
    this.executor = executor;
    this.refusals = refusals;
  }

  /** Work that is still queued when its future is failed never runs. */
  public CompletableFuture<byte[]> start(Supplier<byte[]> work) {
    return start(work, new Stopwatch());
  }

  /** The same, with the wait for a thread on this stopwatch. */
  public CompletableFuture<byte[]> start(Supplier<byte[]> work, Stopwatch stopwatch) {
    var outcome = new CompletableFuture<byte[]>();
    start(work, stopwatch, outcome);
    return outcome;
  }

  /** What already depends on the outcome runs on the worker too. */
  void start(Supplier<byte[]> work, Stopwatch stopwatch, CompletableFuture<byte[]> outcome) {
    stopwatch.switchTo(Activity.THREAD);
    try {
      // Written in place, since a waiting request keeps every frame below it.
      executor.execute(
          () -> {
            try {
              if (!outcome.isDone()) {
                stopwatch.switchTo(Activity.CPU);
                outcome.complete(work.get());
              }
            } catch (Throwable failure) {
              outcome.completeExceptionally(failure);
            }
          });
    } catch (StepFailure queueIsFull) {
      outcome.completeExceptionally(queueIsFull);
    } catch (RejectedExecutionException | OutOfMemoryError _) {
      // Either means that a thread could not be started.
      refusals.count();
      outcome.completeExceptionally(StepFailure.Kind.REJECTED.failure());
    }
  }
}

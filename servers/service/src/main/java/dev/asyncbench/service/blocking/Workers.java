package dev.asyncbench.service.blocking;

import dev.asyncbench.network.OsRefusals;
import dev.asyncbench.service.steps.StepFailure;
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
    var outcome = new CompletableFuture<byte[]>();
    try {
      // Written in place, since a waiting request keeps every frame below it.
      executor.execute(
          () -> {
            try {
              if (!outcome.isDone()) {
                outcome.complete(work.get());
              }
            } catch (Throwable failure) {
              outcome.completeExceptionally(failure);
            }
          });
    } catch (RejectedExecutionException | OutOfMemoryError _) {
      // No queue here is bounded, so either means that a thread could not be started.
      refusals.count();
      outcome.completeExceptionally(StepFailure.Kind.REJECTED.failure());
    }
    return outcome;
  }
}

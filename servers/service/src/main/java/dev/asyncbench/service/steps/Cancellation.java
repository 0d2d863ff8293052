package dev.asyncbench.service.steps;

import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A cancellation token for one sequence of steps. A sequence waits for one thing at a time, so the
 * token holds one action that ends the wait. Interrupts would not do: a platform thread that reads
 * a socket ignores them. The token goes wherever its sequence does, so it also carries that
 * sequence's {@link Stopwatch} and its request's draw. Any thread may call it.
 */
public final class Cancellation {
  private static final long NEVER = Long.MAX_VALUE;
  private static final long EPOCH = System.nanoTime();

  private final long deadline;
  private final Stopwatch stopwatch;
  private final long draw;
  private volatile boolean cancelled;
  private @Nullable Runnable stopWaiting;

  /** For work that nothing outside it can stop. */
  public Cancellation() {
    this(new Stopwatch(), 0);
  }

  /** For a part of a request that makes no choice. */
  public Cancellation(Stopwatch stopwatch) {
    this(stopwatch, 0);
  }

  /** For a request. */
  public Cancellation(Stopwatch stopwatch, long draw) {
    this(NEVER, stopwatch, draw);
  }

  private Cancellation(long deadline, Stopwatch stopwatch, long draw) {
    this.draw = draw;
    this.deadline = deadline;
    this.stopwatch = stopwatch;
  }

  public Stopwatch stopwatch() {
    return stopwatch;
  }

  /** See {@link Step.Maybe}. */
  public long draw() {
    return draw;
  }

  /** For work that this sequence starts, and can neither stop nor be delayed by. */
  public Cancellation detached() {
    return new Cancellation(stopwatch.branch(), draw);
  }

  /** For the body of a timeout. The caller sets a timer to {@link #cancel} it. */
  public Cancellation within(Duration time) {
    var inner =
        new Cancellation(
            Math.min(deadline, System.nanoTime() - EPOCH + time.toNanos()), stopwatch, draw);
    onCancel(inner::cancel);
    return inner;
  }

  /** For the branches of a parallel step. */
  public List<Cancellation> split(int count) {
    List<Cancellation> branches = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      branches.add(new Cancellation(deadline, stopwatch.branch(), draw));
    }
    onCancel(() -> branches.forEach(Cancellation::cancel));
    return branches;
  }

  /** Says how to end the wait that begins now. The action must be harmless once that is over. */
  public void onCancel(Runnable action) {
    synchronized (this) {
      if (!cancelled) {
        stopWaiting = action;
        return;
      }
    }
    action.run();
  }

  /** Makes cancellation fail this future. */
  public <T> CompletableFuture<T> guard(CompletableFuture<T> awaited) {
    onCancel(() -> awaited.completeExceptionally(StepFailure.Kind.CANCELLED.failure()));
    return awaited;
  }

  public void cancel() {
    Runnable action;
    synchronized (this) {
      cancelled = true;
      action = stopWaiting;
      stopWaiting = null;
    }
    if (action != null) {
      action.run();
    }
  }

  /** Reads the clock as well, since a timer cannot fire on a loop that is busy computing. */
  public boolean isCancelled() {
    return cancelled || isOverdue();
  }

  /** Whether the time of a timeout around this sequence is up. */
  boolean isOverdue() {
    return deadline != NEVER && System.nanoTime() - EPOCH >= deadline;
  }
}

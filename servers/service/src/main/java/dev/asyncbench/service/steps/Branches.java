package dev.asyncbench.service.steps;

import dev.asyncbench.workload.Step;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The branches of one parallel step. The first failure cancels the others, and the step ends only
 * when all have, so no work outlives its request unseen. Each lane runs one branch at a time, and
 * then takes the next that is waiting. Any thread may call it.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Branches {
  private final List<Step> steps;
  private final BiFunction<Step, Cancellation, CompletableFuture<byte[]>> starter;
  private final Stopwatch waiting;
  private final List<Cancellation> lanes;
  private final byte[][] parts;
  private final AtomicInteger next;
  private final AtomicInteger running;
  private final AtomicReference<@Nullable Throwable> firstFailure = new AtomicReference<>();
  private final CompletableFuture<byte[]> all = new CompletableFuture<>();

  private Branches(
      List<Step> steps,
      BiFunction<Step, Cancellation, CompletableFuture<byte[]>> starter,
      Stopwatch waiting,
      List<Cancellation> lanes) {
    this.steps = steps;
    this.starter = starter;
    this.waiting = waiting;
    this.lanes = lanes;
    parts = new byte[steps.size()][];
    next = new AtomicInteger(lanes.size());
    running = new AtomicInteger(lanes.size());
  }

  /** For branches that all start together. */
  public static CompletableFuture<byte[]> start(
      List<Step> steps,
      Cancellation cancellation,
      BiFunction<Step, Cancellation, CompletableFuture<byte[]>> starter) {
    return start(new Step.Parallel(steps), cancellation, starter);
  }

  /** Starts the branches, and joins what they yield in the order that they are listed. */
  public static CompletableFuture<byte[]> start(
      Step.Parallel parallel,
      Cancellation cancellation,
      BiFunction<Step, Cancellation, CompletableFuture<byte[]>> starter) {
    List<Step> steps = parallel.branchesFor(cancellation.draw());
    if (steps.isEmpty()) {
      return CompletableFuture.completedFuture(Yields.NOTHING);
    }
    List<Cancellation> lanes = cancellation.split(parallel.lanes(steps.size()));
    var branches = new Branches(steps, starter, cancellation.stopwatch(), lanes);
    for (int i = 0; i < lanes.size(); i++) {
      branches.runFrom(i, lanes.get(i));
    }
    return branches.all;
  }

  /** Branches that are done at once are taken in a loop: chaining them would deepen the stack. */
  private void runFrom(int first, Cancellation lane) {
    for (int index = first; index < steps.size(); index = takeNext()) {
      CompletableFuture<byte[]> branch = starter.apply(steps.get(index), lane);
      if (branch.state() != Future.State.SUCCESS) {
        int started = index;
        branch.whenComplete((part, failure) -> ended(started, lane, part, failure));
        return;
      }
      parts[index] = branch.resultNow();
    }
    if (running.decrementAndGet() == 0) {
      waiting.adopt(lane.stopwatch());
      Throwable failure = firstFailure.get();
      Yields.settle(
          all, failure == null ? Yields.join(Arrays.asList(parts)) : Yields.NOTHING, failure);
    }
  }

  private void ended(int index, Cancellation lane, byte[] part, @Nullable Throwable failure) {
    parts[index] = part;
    if (failure != null && firstFailure.compareAndSet(null, failure)) {
      lanes.forEach(Cancellation::cancel);
    }
    runFrom(takeNext(), lane);
  }

  private int takeNext() {
    return firstFailure.get() == null ? next.getAndIncrement() : steps.size();
  }
}

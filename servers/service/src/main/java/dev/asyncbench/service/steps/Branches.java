package dev.asyncbench.service.steps;

import dev.asyncbench.workload.Step;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The branches of one parallel step. The first failure cancels the others, and the step ends only
 * when all have, so no work outlives its request unseen. Any thread may call it.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Branches {
  private final Stopwatch waiting;
  private final List<Cancellation> cancellations;
  private final byte[][] parts;
  private final AtomicInteger running;
  private final AtomicReference<@Nullable Throwable> firstFailure = new AtomicReference<>();
  private final CompletableFuture<byte[]> all = new CompletableFuture<>();

  private Branches(Stopwatch waiting, List<Cancellation> cancellations) {
    this.waiting = waiting;
    this.cancellations = cancellations;
    parts = new byte[cancellations.size()][];
    running = new AtomicInteger(parts.length);
  }

  /** Starts every step, and joins what they yield in the order that they are listed. */
  public static CompletableFuture<byte[]> start(
      List<Step> steps,
      Cancellation cancellation,
      BiFunction<Step, Cancellation, CompletableFuture<byte[]>> starter) {
    if (steps.isEmpty()) {
      return CompletableFuture.completedFuture(Yields.NOTHING);
    }
    var branches = new Branches(cancellation.stopwatch(), cancellation.split(steps.size()));
    for (int i = 0; i < steps.size(); i++) {
      int index = i;
      starter
          .apply(steps.get(i), branches.cancellations.get(i))
          .whenComplete((part, failure) -> branches.ended(index, part, failure));
    }
    return branches.all;
  }

  private void ended(int index, byte[] part, @Nullable Throwable failure) {
    parts[index] = part;
    if (failure != null && firstFailure.compareAndSet(null, failure)) {
      cancellations.forEach(Cancellation::cancel);
    }
    if (running.decrementAndGet() == 0) {
      waiting.adopt(cancellations.get(index).stopwatch());
      Throwable first = firstFailure.get();
      Yields.settle(all, first == null ? Yields.join(Arrays.asList(parts)) : Yields.NOTHING, first);
    }
  }
}

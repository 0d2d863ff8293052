package dev.asyncbench.service.steps;

import dev.asyncbench.role.Role;
import dev.asyncbench.workload.Work;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The speed of a service's delays and computation: as the workload says, or cut short during
 * warm-up and draining (see {@link Role#hurry}). Both speeds take the same branches, so warm-up
 * compiles the code that is measured. Any thread may call it.
 */
@SuppressWarnings({"FutureReturnValueIgnored", "CollectionUndefinedEquality"})
public final class Pace {
  private static final Duration HURRIED_COMPUTE = Duration.ofNanos(50_000);

  private final double workPerNano;
  private final Set<CompletableFuture<Boolean>> pauses = ConcurrentHashMap.newKeySet();
  private volatile long longestDelay = Long.MAX_VALUE;
  private volatile long longestCompute = Long.MAX_VALUE;

  Pace(double workPerMicro) {
    workPerNano = workPerMicro / 1000;
  }

  public long delayNanos(long nanos) {
    return Math.min(nanos, longestDelay);
  }

  public void compute(Duration duration) {
    long rounds = Math.round(Math.min(duration.toNanos(), longestCompute) * workPerNano);
    if (Work.perform(rounds, rounds) == 0) {
      throw new AssertionError("never so; the test keeps the compiler from dropping the work");
    }
  }

  /** A pause, which the caller completes when its time is up, unless hurrying does so first. */
  public CompletableFuture<Boolean> beginPause() {
    var pause = new CompletableFuture<Boolean>();
    pauses.add(pause);
    pause.whenComplete((_, _) -> pauses.remove(pause));
    return pause;
  }

  void hurry() {
    longestDelay = Role.HURRIED_DELAY.toNanos();
    longestCompute = HURRIED_COMPUTE.toNanos();
    pauses.forEach(pause -> pause.complete(true));
  }

  void resume() {
    longestDelay = Long.MAX_VALUE;
    longestCompute = Long.MAX_VALUE;
  }
}

package dev.asyncbench.service.steps;

import dev.asyncbench.metrics.Spread;
import dev.asyncbench.workload.Step;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The value behind a cache step. One renewal runs at a time, and belongs to no request, so no
 * request's timeout cancels it. Any thread may call it.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class CacheEntry {
  /** Starts a step that belongs to no request. */
  public interface Renewer {
    CompletableFuture<byte[]> start(Step body);
  }

  private record Stored(CompletableFuture<byte[]> value, long at, boolean expired) {}

  private final Step.Cache step;
  private final Pace pace;
  private final Spread staleness;
  private final AtomicReference<@Nullable Stored> stored = new AtomicReference<>();
  private final AtomicReference<@Nullable CompletableFuture<byte[]>> renewal =
      new AtomicReference<>();

  CacheEntry(Step.Cache step, Pace pace, Spread staleness) {
    this.step = step;
    this.pace = pace;
    this.staleness = staleness;
  }

  public Step.Cache step() {
    return step;
  }

  /** The value, now or after a renewal. Failing the future does not disturb other requests. */
  public CompletableFuture<byte[]> get(Renewer renewer) {
    Stored found = stored.get();
    if (found == null) {
      return awaitRenewal(found, renewer);
    }
    long age = System.nanoTime() - found.at;
    if (found.expired || age >= pace.delayNanos(step.ttl().toNanos())) {
      if (step.refresh() == Step.Cache.Refresh.INLINE) {
        return awaitRenewal(found, renewer);
      }
      if (step.refresh() == Step.Cache.Refresh.BACKGROUND) {
        replace(found, renewer);
      }
    }
    staleness.recordNanos(age);
    return found.value;
  }

  /** Starts a renewal, unless one is under way. If it fails, the old value stays. */
  public void renew(Renewer renewer) {
    replace(stored.get(), renewer);
  }

  @SuppressWarnings("ReferenceEquality")
  private CompletableFuture<byte[]> replace(@Nullable Stored found, Renewer renewer) {
    var mine = new CompletableFuture<byte[]>();
    CompletableFuture<byte[]> underWay = renewal.compareAndExchange(null, mine);
    if (underWay != null) {
      return underWay;
    }
    Stored latest = stored.get();
    if (latest != null && latest != found) {
      // A renewal ended after the caller looked.
      renewal.set(null);
      mine.complete(latest.value.join());
      return mine;
    }
    renewer
        .start(step.body())
        .whenComplete(
            (value, failure) -> {
              if (failure == null) {
                stored.set(
                    new Stored(CompletableFuture.completedFuture(value), System.nanoTime(), false));
              }
              renewal.set(null);
              Yields.settle(mine, value, failure);
            });
    return mine;
  }

  /** Keeps the value, so that a cache which never makes requests wait does not do so now. */
  void expire() {
    stored.updateAndGet(old -> old == null ? null : new Stored(old.value, System.nanoTime(), true));
  }

  private CompletableFuture<byte[]> awaitRenewal(@Nullable Stored found, Renewer renewer) {
    return replace(found, renewer)
        .thenApply(
            value -> {
              staleness.recordNanos(0);
              return value;
            });
  }
}

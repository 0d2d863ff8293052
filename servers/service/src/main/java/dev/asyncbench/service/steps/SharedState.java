package dev.asyncbench.service.steps;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.metrics.Guard;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Spread;
import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.workload.Step;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a service's steps keep from one request to the next. Any thread may call it. */
public final class SharedState {
  private final Pace pace;
  private final Map<Integer, CacheEntry> caches = new HashMap<>();
  private final Map<Integer, Limiter> limits = new HashMap<>();
  private final Map<Integer, Breaker> breakers = new HashMap<>();
  private final Map<Integer, StepLock> locks = new HashMap<>();
  private final Map<Integer, HeldMemory> memories = new HashMap<>();
  private final Retries retries;
  private final @Nullable DetachedMeters detached;

  /** Registers the meters of only those kinds of step that the workloads have. */
  public SharedState(List<Step> allSteps, double workPerMicro, Telemetry telemetry) {
    pace = new Pace(workPerMicro);
    retries = new Retries(allSteps, telemetry);
    Spread staleness = null;
    for (Step step : allSteps) {
      if (step instanceof Step.Limit limit) {
        limits.putIfAbsent(limit.slot(), new Limiter(limit, new Refusals(Guard.LIMIT, telemetry)));
      } else if (step instanceof Step.Breaker breaker) {
        breakers.computeIfAbsent(
            breaker.slot(), _ -> new Breaker(breaker, new Refusals(Guard.BREAKER, telemetry)));
      } else if (step instanceof Step.Lock lock) {
        locks.putIfAbsent(lock.slot(), new StepLock());
      } else if (step instanceof Step.Hold hold) {
        memories.putIfAbsent(hold.slot(), new HeldMemory(hold));
      } else if (step instanceof Step.Cache cache) {
        staleness = staleness == null ? telemetry.spread(Meters.STALENESS) : staleness;
        caches.putIfAbsent(cache.slot(), new CacheEntry(cache, pace, staleness));
      }
    }
    if (!locks.isEmpty()) {
      telemetry.gauge(
          Meters.LOCKS_AWAITED, () -> locks.values().stream().mapToInt(StepLock::waiting).sum());
    }
    boolean detaches = allSteps.stream().anyMatch(Step.Detach.class::isInstance);
    detached = detaches ? new DetachedMeters(telemetry) : null;
  }

  public Pace pace() {
    return pace;
  }

  public CacheEntry entry(Step.Cache cache) {
    return requireNonNull(caches.get(cache.slot()));
  }

  public List<CacheEntry> entries() {
    return List.copyOf(caches.values());
  }

  public Permits permits(Step.Limit limit) {
    return limiter(limit).permits();
  }

  public Limiter limiter(Step.Limit limit) {
    return requireNonNull(limits.get(limit.slot()));
  }

  public Breaker breaker(Step.Breaker breaker) {
    return requireNonNull(breakers.get(breaker.slot()));
  }

  public StepLock lock(Step.Lock lock) {
    return requireNonNull(locks.get(lock.slot()));
  }

  public HeldMemory memory(Step.Hold hold) {
    return requireNonNull(memories.get(hold.slot()));
  }

  public Retries retries() {
    return retries;
  }

  /** Starts work and counts its outcome. A detached step itself yields nothing. */
  public byte[] detach(Supplier<CompletableFuture<byte[]>> work) {
    requireNonNull(detached).watch(work);
    return Yields.NOTHING;
  }

  public void hurry() {
    pace.hurry();
  }

  public void beginLevel() {
    beginLevel(0);
  }

  /** No guard remembers the warm-up, or an earlier level. */
  public void beginLevel(long seed) {
    pace.resume();
    retries.beginLevel(seed);
    limits.values().forEach(Limiter::reset);
    breakers.values().forEach(Breaker::reset);
    caches.values().forEach(CacheEntry::expire);
  }
}

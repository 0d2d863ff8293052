package dev.asyncbench.service.steps;

import static java.util.Objects.requireNonNull;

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
  private final Map<Integer, Permits> limits = new HashMap<>();
  private final @Nullable DetachedMeters detached;

  /** Registers the meters of only those kinds of step that the workloads have. */
  public SharedState(List<Step> allSteps, double workPerMicro, Telemetry telemetry) {
    pace = new Pace(workPerMicro);
    Spread staleness = null;
    for (Step step : allSteps) {
      if (step instanceof Step.Limit limit) {
        limits.putIfAbsent(limit.slot(), new Permits(limit.max()));
      } else if (step instanceof Step.Cache cache) {
        staleness = staleness == null ? telemetry.spread(Meters.STALENESS) : staleness;
        caches.putIfAbsent(cache.slot(), new CacheEntry(cache, pace, staleness));
      }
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
    return requireNonNull(limits.get(limit.slot()));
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
    pace.resume();
    caches.values().forEach(CacheEntry::expire);
  }
}

package dev.asyncbench.experiment;

import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Refuses an experiment in which every request is certain to time out. */
final class Feasibility {
  private final Map<String, Long> fastestCall = new HashMap<>();

  private Feasibility(List<Backend> backends) {
    for (Backend backend : backends) {
      fastestCall.put(
          backend.name(),
          switch (backend.latency()) {
            case Latency.Fixed fixed -> fixed.duration().toNanos();
            case Latency.LogNormal spread ->
                spread.p50().equals(spread.p99()) ? spread.p50().toNanos() : 0L;
            case Latency.Measured measured -> measured.nanos().getFirst();
          });
    }
  }

  static void check(Experiment experiment, Node timeout) {
    var feasibility = new Feasibility(experiment.backends());
    long fastest = experiment.services().stream().mapToLong(feasibility::fastest).min().orElse(0);
    Duration allowed = experiment.load().timeout();
    if (fastest >= allowed.toNanos()) {
      timeout.mistake(
          "every request would time out: it is given %s, and none can take less than %s. Raise load.timeout."
              .formatted(Durations.format(allowed), Durations.format(Duration.ofNanos(fastest))));
    }
  }

  /** Nothing is known of how fast a user's own service can be. */
  private long fastest(Service service) {
    return service.routes().stream()
        .mapToLong(
            route ->
                !service.traits().followsWorkload() || route.workload() == null
                    ? 0
                    : fastest(route.workload()))
        .min()
        .orElse(0);
  }

  private long fastest(Step step) {
    return switch (step) {
      case Step.Call call -> fastestCall.getOrDefault(call.backend(), 0L);
      case Step.Compute compute -> compute.duration().toNanos();
      case Step.Wait wait -> wait.duration().toNanos();
      case Step.Sequence sequence -> sequence.steps().stream().mapToLong(this::fastest).sum();
      case Step.Parallel parallel ->
          Math.max(
              parallel.steps().stream().mapToLong(this::fastest).max().orElse(0),
              parallel.steps().stream().mapToLong(this::fastest).sum()
                  / Math.max(1, parallel.lanes(parallel.steps().size())));
      case Step.Timeout timeout when timeout.then() == Step.Timeout.Then.CONTINUE ->
          Math.min(timeout.after().toNanos(), fastest(timeout.body()));
      case Step.Maybe maybe -> maybe.share() < 1 ? 0 : fastest(maybe.body());
      case Step.Cache _, Step.Detach _ -> 0;
      // Named one by one, since a new wrapper may skip its body or cut it short.
      case Step.Timeout _,
          Step.Retry _,
          Step.Limit _,
          Step.Breaker _,
          Step.Hedge _,
          Step.Lock _,
          Step.Hold _,
          Step.Transaction _ ->
          fastest(((Step.Wrapper) step).body());
    };
  }
}

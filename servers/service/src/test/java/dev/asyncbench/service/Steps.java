package dev.asyncbench.service;

import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Fault;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.List;

/** Short ways to write workloads and backends. */
final class Steps {
  /** Longer than any test, so a call that takes this long ends only if something ends it. */
  static final int FOREVER = 600_000;

  private Steps() {}

  static Backend backend(String name, int millis) {
    return Backend.healthy(name, new Latency.Fixed(Duration.ofMillis(millis)));
  }

  static Backend backend(String name, int millis, double errors, int size, Fault... faults) {
    var latency = new Latency.Fixed(Duration.ofMillis(millis));
    return new Backend(name, Backend.Type.HTTP, latency, null, errors, size, List.of(faults), null);
  }

  static Step call(String backend) {
    return new Step.Call(backend);
  }

  static Step pause(int millis) {
    return new Step.Wait(Duration.ofMillis(millis));
  }

  static Step compute(int millis) {
    return new Step.Compute(Duration.ofMillis(millis));
  }

  static Step sequence(Step... steps) {
    return new Step.Sequence(List.of(steps));
  }

  static Step parallel(Step... steps) {
    return new Step.Parallel(List.of(steps));
  }

  static Step timeout(int millis, Step body) {
    return new Step.Timeout(Duration.ofMillis(millis), Step.Timeout.Then.FAIL, body);
  }

  static Step optional(int millis, Step body) {
    return new Step.Timeout(Duration.ofMillis(millis), Step.Timeout.Then.CONTINUE, body);
  }

  static Step retry(int attempts, Step body) {
    return new Step.Retry(attempts, Duration.ofMillis(1), body);
  }

  static Step limit(int max, Step.Limit.WhenFull whenFull, Step body) {
    return new Step.Limit(0, max, whenFull, body);
  }

  static Step cache(int ttlMillis, Step.Cache.Refresh refresh, Step body) {
    return new Step.Cache(0, Duration.ofMillis(ttlMillis), refresh, body);
  }

  static Step detach(Step body) {
    return new Step.Detach(body);
  }
}

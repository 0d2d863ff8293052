package dev.asyncbench.generator;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.role.Failure;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** What clients see, for Prometheus. Stored results come from the {@link Recorder} instead. */
final class ClientMeters {
  private final Timer lateness;
  private final Timer latency;
  private final Counter good;
  private final Map<Failure, Counter> failures = new EnumMap<>(Failure.class);

  ClientMeters(Telemetry telemetry) {
    lateness = telemetry.timer("asyncbench.generator.lateness");
    latency = telemetry.timer("asyncbench.generator.latency");
    good = telemetry.registry().counter("asyncbench.generator.ok");
    for (Failure cause : Failure.values()) {
      failures.put(
          cause,
          telemetry.registry().counter("asyncbench.generator.failures", "cause", cause.key()));
    }
  }

  void sent(long lateNanos) {
    lateness.record(Math.max(0, lateNanos), TimeUnit.NANOSECONDS);
  }

  void timed(long nanos) {
    latency.record(nanos, TimeUnit.NANOSECONDS);
  }

  void succeeded() {
    good.increment();
  }

  void failed(Failure cause) {
    requireNonNull(failures.get(cause)).increment();
  }
}

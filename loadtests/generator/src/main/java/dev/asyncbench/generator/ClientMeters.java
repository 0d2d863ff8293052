package dev.asyncbench.generator;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.role.Failure;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/**
 * What clients see, for Prometheus. Stored results come from the {@link Recorder} instead. Any
 * thread may call it.
 */
final class ClientMeters {
  private static final String PREFIX = "asyncbench.generator.";

  private final Timer lateness;
  private final Timer latency;
  private final Counter good;
  private final Map<Failure, Counter> failures = new EnumMap<>(Failure.class);

  private final Map<Dispatcher, Double> offered = new ConcurrentHashMap<>();

  /** Starts from zero, in place of any earlier ones. */
  ClientMeters(Telemetry telemetry) {
    MeterRegistry registry = telemetry.registry();
    registry.getMeters().stream()
        .filter(meter -> meter.getId().getName().startsWith(PREFIX))
        .forEach(registry::remove);
    lateness = telemetry.timer(PREFIX + "lateness");
    latency = telemetry.timer(PREFIX + "latency");
    good = registry.counter(Meters.GENERATOR_OK);
    for (Failure cause : Failure.values()) {
      failures.put(cause, registry.counter(PREFIX + "failures", "cause", cause.key()));
    }
    telemetry.gauge(
        PREFIX + "offered", () -> offered.values().stream().mapToDouble(Double::doubleValue).sum());
  }

  /** The rate that an open loop has scheduled now, for one dispatcher. */
  void offering(Dispatcher dispatcher, double rate) {
    offered.compute(dispatcher, (_, _) -> rate > 0 ? rate : null);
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

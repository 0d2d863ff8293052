package dev.asyncbench.service.steps;

import dev.asyncbench.metrics.Guard;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Telemetry;
import io.micrometer.core.instrument.Counter;

/** Counts what one kind of guard refuses. Any thread may call it. */
public final class Refusals {
  private final Counter counter;

  public Refusals(Guard guard, Telemetry telemetry) {
    counter = telemetry.registry().counter(Meters.REFUSED, "guard", guard.key());
  }

  public void count() {
    counter.increment();
  }

  /** Counts one, and gives the failure that it ends in. */
  public StepFailure rejection() {
    count();
    return StepFailure.Kind.REJECTED.failure();
  }
}

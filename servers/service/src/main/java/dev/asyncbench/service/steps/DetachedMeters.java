package dev.asyncbench.service.steps;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Telemetry;
import io.micrometer.core.instrument.Counter;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Counts what became of work whose outcome no client sees. Any thread may call it. */
@SuppressWarnings("FutureReturnValueIgnored")
final class DetachedMeters {
  private final AtomicInteger inFlight = new AtomicInteger();
  private final Counter ok;
  private final Counter failed;
  private final Counter cancelled;

  DetachedMeters(Telemetry telemetry) {
    telemetry.gauge(Meters.DETACHED_IN_FLIGHT, inFlight::get);
    ok = telemetry.registry().counter(Meters.DETACHED_OK);
    failed = telemetry.registry().counter(Meters.DETACHED_FAILED);
    cancelled = telemetry.registry().counter(Meters.DETACHED_CANCELLED);
  }

  void watch(Supplier<CompletableFuture<byte[]>> work) {
    inFlight.incrementAndGet();
    work.get()
        .whenComplete(
            (_, failure) -> {
              counterFor(failure).increment();
              inFlight.decrementAndGet();
            });
  }

  private Counter counterFor(@Nullable Throwable failure) {
    if (failure == null) {
      return ok;
    }
    return switch (StepFailure.of(failure).kind()) {
      case TIMEOUT, CANCELLED -> cancelled;
      case BACKEND_ERROR, NO_REPLY, REJECTED, UNEXPECTED -> failed;
    };
  }
}

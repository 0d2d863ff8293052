package dev.asyncbench.service.steps;

import dev.asyncbench.workload.Step;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The state behind a breaker step: Resilience4j's circuit breaker, with its default window of 100
 * runs and its 10 trial runs. Any thread may call it.
 */
public final class Breaker {
  @SuppressWarnings("StaticAssignmentOfThrowable") // It is never thrown.
  private static final Exception FAILED = new Exception("the body failed");

  private final CircuitBreaker circuit;
  private final Refusals refusals;

  Breaker(Step.Breaker step, Refusals refusals) {
    this.refusals = refusals;
    circuit =
        CircuitBreaker.of(
            "breaker",
            CircuitBreakerConfig.custom()
                .failureRateThreshold((float) (step.failures() * 100))
                .waitDurationInOpenState(step.openFor())
                // Only failures open it. Slowness is for a timeout to turn into one.
                .slowCallDurationThreshold(Duration.ofDays(365))
                .build());
  }

  /** Whether the body may run. If so, the caller must {@link #leave}. */
  public boolean tryEnter() {
    return circuit.tryAcquirePermission();
  }

  public Refusals refusals() {
    return refusals;
  }

  public void leave(@Nullable Throwable failure, Cancellation cancellation) {
    if (failure == null) {
      circuit.onSuccess(0, TimeUnit.NANOSECONDS);
    } else if (BodyOutcome.of(failure, cancellation) == BodyOutcome.UNKNOWN) {
      circuit.releasePermission();
    } else {
      // Not the failure itself, which the library would unwrap in search of a cause.
      circuit.onError(0, TimeUnit.NANOSECONDS, FAILED);
    }
  }

  void reset() {
    circuit.reset();
  }
}

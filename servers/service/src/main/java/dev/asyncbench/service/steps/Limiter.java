package dev.asyncbench.service.steps;

import dev.asyncbench.workload.Step;
import org.jspecify.annotations.Nullable;

/** The places of one limit, fixed or adaptive. Any thread may call it. */
public final class Limiter {
  private final Step.Limit step;
  private final Permits permits;
  private final Refusals refusals;
  private volatile @Nullable AdaptiveSize size;

  Limiter(Step.Limit step, Refusals refusals) {
    this.step = step;
    this.refusals = refusals;
    permits = new Permits(step.max());
    reset();
  }

  public Permits permits() {
    return permits;
  }

  public Refusals refusals() {
    return refusals;
  }

  /** Gives up a place that was taken at that time, and learns from how its body fared. */
  public void leave(long enteredAt, @Nullable Throwable failure, Cancellation cancellation) {
    AdaptiveSize learning = size;
    if (learning != null) {
      BodyOutcome outcome = BodyOutcome.of(failure, cancellation);
      // A quick error would pass for a quick backend.
      if (outcome == BodyOutcome.SUCCEEDED || outcome == BodyOutcome.TIMED_OUT) {
        permits.resize(learning.after(System.nanoTime() - enteredAt, permits.held()));
      }
    }
    permits.release();
  }

  /** Forgets what it has learnt, such as the latencies of a warm-up. */
  void reset() {
    if (step.adaptive()) {
      size = new AdaptiveSize(step.max());
      permits.resize(step.max());
    }
  }
}

package dev.asyncbench.service.steps;

import com.netflix.concurrency.limits.limit.VegasLimit;
import dev.asyncbench.workload.Step;
import org.jspecify.annotations.Nullable;

/**
 * The places of one limit. An adaptive one takes their number from Netflix's default algorithm,
 * Vegas, which lowers it as latency rises above the best that it has seen. Any thread may call it.
 */
public final class Limiter {
  private final Step.Limit step;
  private final Permits permits;
  private final Refusals refusals;
  private volatile @Nullable VegasLimit algorithm;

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
    VegasLimit learning = algorithm;
    if (learning != null) {
      BodyOutcome outcome = BodyOutcome.of(failure, cancellation);
      // A quick error would pass for a quick backend.
      if (outcome == BodyOutcome.SUCCEEDED || outcome == BodyOutcome.TIMED_OUT) {
        long nanos = Math.max(1, System.nanoTime() - enteredAt);
        learning.onSample(enteredAt, nanos, permits.held(), outcome == BodyOutcome.TIMED_OUT);
        permits.resize(learning.getLimit());
      }
    }
    permits.release();
  }

  /** Forgets what it has learnt, such as the latencies of a warm-up. */
  void reset() {
    if (step.adaptive()) {
      algorithm = VegasLimit.newBuilder().initialLimit(step.max()).build();
      permits.resize(step.max());
    }
  }
}

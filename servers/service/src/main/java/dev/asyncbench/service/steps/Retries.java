package dev.asyncbench.service.steps;

import dev.asyncbench.metrics.Guard;
import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.workload.RetryTokens;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Decides for all of a service's retry steps whether to try again, and when. Any thread may call
 * it.
 */
public final class Retries {
  private final Map<Step.Retry.Budget, RetryTokens> budgets = new ConcurrentHashMap<>();
  private final @Nullable Refusals refusals;
  private SplittableRandom jitter = new SplittableRandom(0);

  Retries(List<Step> allSteps, Telemetry telemetry) {
    boolean budgeted =
        allSteps.stream()
            .anyMatch(step -> step instanceof Step.Retry retry && retry.budget() != null);
    refusals = budgeted ? new Refusals(Guard.RETRY_BUDGET, telemetry) : null;
  }

  /** An attempt starts, counted from 1. */
  public void attempting(Step.Retry retry, int attempt) {
    if (attempt == 1 && retry.budget() != null) {
      tokens(retry.budget()).earn();
    }
  }

  /** Whether another attempt follows one that has failed. */
  public boolean allowAfter(Step.Retry retry, int attempt, Cancellation cancellation) {
    if (attempt >= retry.attempts() || cancellation.isCancelled()) {
      return false;
    }
    if (retry.budget() == null || tokens(retry.budget()).spend()) {
      return true;
    }
    Objects.requireNonNull(refusals).count();
    return false;
  }

  public Duration pauseAfter(Step.Retry retry, int attempt) {
    return retry.pauseAfter(attempt, this::randomShare);
  }

  synchronized void beginLevel(long seed) {
    budgets.clear();
    jitter = new SplittableRandom(seed).split();
  }

  private RetryTokens tokens(Step.Retry.Budget budget) {
    return budgets.computeIfAbsent(budget, RetryTokens::new);
  }

  private synchronized double randomShare() {
    return jitter.nextDouble();
  }
}

package dev.asyncbench.workload;

/**
 * A retry budget, as a token bucket: each first try earns a share of a retry. So over any stretch
 * of time, retries are at most that share of first tries, plus what was saved. Any thread may call
 * it.
 */
public final class RetryTokens {
  /** Enough for a few failures together, and too few to feed an outage. */
  public static final int MOST_SAVED = 10;

  /** Ten tenths do not quite add up to one in floating point. */
  private static final double ROUNDING = 1e-9;

  private final double share;
  private double saved = MOST_SAVED;

  public RetryTokens(Step.Retry.Budget budget) {
    share = budget.share();
  }

  public synchronized void earn() {
    saved = Math.min(MOST_SAVED, saved + share);
  }

  /** Whether a retry may be made, which then uses its token. */
  public synchronized boolean spend() {
    if (saved < 1 - ROUNDING) {
      return false;
    }
    saved--;
    return true;
  }
}

package dev.asyncbench.theory;

import java.util.Optional;

/**
 * What a steady rate asks of a thread pool, by Little's law.
 *
 * @param threads the pool's size
 * @param heldSeconds the mean time for which a request holds threads
 * @param nextCeiling the lowest ceiling that a larger pool would not raise
 */
public record PoolNeed(
    int threads, double rate, double heldSeconds, Optional<RateCeiling> nextCeiling) {
  /** The number that are busy varies by about its square root. */
  private static final double DEVIATIONS = 2;

  /** The mean number of busy threads. A pool of just this size has no steady state. */
  public double busy() {
    return rate * heldSeconds;
  }

  /** The largest pool that cannot keep up. */
  public long tooFew() {
    return (long) Math.floor(busy() + 1e-6);
  }

  /** A size at which few requests wait, when they come at random. */
  public long enough() {
    return (long) Math.ceil(busy() + DEVIATIONS * Math.sqrt(busy()));
  }

  /** The time per request from which this pool cannot keep up. */
  public double givesOutAtSeconds() {
    return threads / rate;
  }

  /** A ceiling under the rate, which no size of pool gets past. */
  public Optional<RateCeiling> obstacle() {
    return nextCeiling.filter(ceiling -> ceiling.rate() <= rate);
  }
}

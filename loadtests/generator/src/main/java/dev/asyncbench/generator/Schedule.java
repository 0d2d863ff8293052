package dev.asyncbench.generator;

import dev.asyncbench.role.LoadOrder;
import java.time.Duration;
import java.util.NoSuchElementException;
import java.util.PrimitiveIterator;
import java.util.random.RandomGenerator;

/**
 * The due times of an open loop, in nanoseconds from the start of the window: the lead-in, then
 * exactly rate times duration inside the window, or a random number for a Poisson process. It holds
 * one time at once, however long the level.
 */
final class Schedule implements PrimitiveIterator.OfLong {
  private final LoadOrder.Open load;
  private final RandomGenerator random;
  private final long window;
  private long remaining;
  private long end;
  private double time;
  private double gap;

  Schedule(LoadOrder.Open load, Duration leadIn, Duration window, RandomGenerator random) {
    this.load = load;
    this.random = random;
    this.window = window.toNanos();
    if (counted()) {
      begin(-leadIn.toNanos(), 0);
    } else {
      time = (double) -leadIn.toNanos() + randomGap();
    }
  }

  @Override
  public boolean hasNext() {
    if (!counted()) {
      return time < window;
    }
    if (remaining == 0 && end < window) {
      begin(0, window);
    }
    return remaining > 0;
  }

  @Override
  public long nextLong() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return switch (load.arrivals()) {
      case EVEN -> nextCounted(end - remaining * gap + gap / 2);
      // A Poisson process with a known count is that many uniform points. This is the least of
      // them.
      case POISSON ->
          nextCounted(time - (end - time) * Math.expm1(-random.nextExponential() / remaining));
      case POISSON_PROCESS -> {
        long due = (long) Math.floor(time);
        time += randomGap();
        yield due;
      }
    };
  }

  private boolean counted() {
    return load.arrivals() != LoadOrder.Arrivals.POISSON_PROCESS;
  }

  private double randomGap() {
    return random.nextExponential() * 1e9 / load.rate();
  }

  private long nextCounted(double due) {
    time = due;
    remaining--;
    return Math.min((long) Math.floor(time), end - 1);
  }

  private void begin(long from, long to) {
    remaining = Math.round(load.rate() * (to - from) / 1e9);
    gap = (double) (to - from) / remaining;
    time = (double) from;
    end = to;
  }
}

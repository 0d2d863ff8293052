package dev.asyncbench.generator;

import dev.asyncbench.role.LoadOrder;
import java.time.Duration;
import java.util.NoSuchElementException;
import java.util.PrimitiveIterator;
import java.util.random.RandomGenerator;

/**
 * The due times of an open loop, in nanoseconds from the start of the window: the lead-in, then
 * exactly rate times duration inside the window. It holds one time at once, however long the level.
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
    begin(-leadIn.toNanos(), 0);
  }

  @Override
  public boolean hasNext() {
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
    time =
        switch (load.arrivals()) {
          case EVEN -> end - remaining * gap + gap / 2;
          // A Poisson process with a known count is that many uniform points. This is the least of
          // them.
          case POISSON -> time - (end - time) * Math.expm1(-random.nextExponential() / remaining);
        };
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

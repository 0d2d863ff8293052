package dev.asyncbench.generator;

import dev.asyncbench.role.LoadOrder;
import java.time.Duration;
import java.util.NoSuchElementException;
import java.util.PrimitiveIterator;
import java.util.random.RandomGenerator;

/**
 * The due times of an open loop, in nanoseconds from the start of the window: the lead-in, then
 * exactly the area under the rate inside the window, or a random number for a Poisson process. It
 * holds one time at once, however long the level.
 */
final class Schedule implements PrimitiveIterator.OfLong {
  private final LoadOrder.Open load;
  private final RandomGenerator random;
  private final CurveArea area;
  private final long window;
  private boolean inLeadIn = true;
  private long remaining;

  // Measured along the area under the curve, in which the rate is constant.
  private double end;
  private double position;
  private double gap;

  Schedule(LoadOrder.Open load, Duration leadIn, Duration window, RandomGenerator random) {
    this.load = load;
    this.random = random;
    this.window = window.toNanos();
    area = new CurveArea(load.curve(), this.window);
    if (counted()) {
      begin(-area.inLeadIn(leadIn.toNanos()), 0);
    } else {
      position = -area.inLeadIn(leadIn.toNanos()) + randomGap();
    }
  }

  @Override
  public boolean hasNext() {
    if (!counted()) {
      return position < area.inWindow();
    }
    if (remaining == 0 && inLeadIn) {
      inLeadIn = false;
      begin(0, area.inWindow());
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
          nextCounted(
              position - (end - position) * Math.expm1(-random.nextExponential() / remaining));
      case POISSON_PROCESS -> {
        long due = (long) Math.floor(area.timeAt(position));
        position += randomGap();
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

  private long nextCounted(double next) {
    position = next;
    remaining--;
    return Math.min((long) Math.floor(area.timeAt(position)), (inLeadIn ? 0 : window) - 1);
  }

  private void begin(double from, double to) {
    remaining = Math.round(load.rate() * (to - from) / 1e9);
    gap = (to - from) / remaining;
    position = from;
    end = to;
  }
}

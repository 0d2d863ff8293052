package dev.asyncbench.metrics;

import org.HdrHistogram.Histogram;

/** The distribution of a time since the measured window opened. Any thread may call it. */
public final class Spread {
  private final Histogram nanos = new Histogram(2);

  Spread() {}

  public synchronized void recordNanos(long value) {
    nanos.recordValue(Math.max(0, value));
  }

  synchronized double secondsAt(double percentile) {
    return nanos.getTotalCount() == 0 ? Double.NaN : nanos.getValueAtPercentile(percentile) / 1e9;
  }

  synchronized void openWindow() {
    nanos.reset();
  }
}

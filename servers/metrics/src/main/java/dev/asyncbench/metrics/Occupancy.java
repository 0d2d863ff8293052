package dev.asyncbench.metrics;

/**
 * How many of something are under way, with the exact peak and the time-weighted mean since the
 * measured window opened. Sampling would miss both. Any thread may call it.
 */
public final class Occupancy {
  private long current;
  private long peak;
  private double area;
  private long openedAt = System.nanoTime();
  private long changedAt = openedAt;

  Occupancy() {}

  public synchronized void enter() {
    accumulate();
    peak = Math.max(peak, ++current);
  }

  public synchronized void leave() {
    accumulate();
    current--;
  }

  public synchronized long current() {
    return current;
  }

  synchronized long peak() {
    return peak;
  }

  synchronized double mean() {
    accumulate();
    return changedAt == openedAt ? current : area / (changedAt - openedAt);
  }

  synchronized void openWindow() {
    peak = current;
    area = 0;
    openedAt = System.nanoTime();
    changedAt = openedAt;
  }

  private void accumulate() {
    long now = System.nanoTime();
    area += (double) current * (now - changedAt);
    changedAt = now;
  }
}

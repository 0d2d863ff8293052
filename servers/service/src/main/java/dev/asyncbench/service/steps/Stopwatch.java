package dev.asyncbench.service.steps;

import dev.asyncbench.metrics.Activity;
import java.util.Arrays;

/**
 * Divides the time of one sequence of steps among its activities. The parts add up to the whole,
 * since exactly one activity is being timed at each moment. Any thread may call it.
 */
public final class Stopwatch {
  private static final int ACTIVITIES = Activity.values().length;

  private final Runnable callCounter;
  private final long[] nanos = new long[ACTIVITIES];
  private Activity current = Activity.CPU;
  private long since;

  /** For work that belongs to no request. */
  public Stopwatch() {
    this(() -> {}, System.nanoTime());
  }

  /** The counter is run for each backend call of this sequence, and of its branches. */
  public Stopwatch(Runnable callCounter, long startedAt) {
    since = startedAt;
    this.callCounter = callCounter;
  }

  @SuppressWarnings("EnumOrdinal") // A map would box a number at every switch.
  public synchronized void switchTo(Activity next) {
    long now = System.nanoTime();
    nanos[current.ordinal()] += now - since;
    current = next;
    since = now;
  }

  /** Adds each activity's nanoseconds to a total, at that activity's ordinal. */
  public synchronized void stopAndAddTo(long[] totals) {
    switchTo(Activity.CPU);
    for (int i = 0; i < ACTIVITIES; i++) {
      totals[i] += nanos[i];
    }
  }

  /** A call has its connection, and is sent. */
  public void callSent() {
    switchTo(Activity.BACKEND);
    callCounter.run();
  }

  /** For work that starts now, beside this sequence. Its calls count, and its time does not. */
  public Stopwatch branch() {
    return new Stopwatch(callCounter, System.nanoTime());
  }

  /** Takes the time of a branch that has ended as its own, since it waited for that branch. */
  public synchronized void adopt(Stopwatch branch) {
    long before = Arrays.stream(nanos).sum();
    branch.stopAndAddTo(nanos);
    since += Arrays.stream(nanos).sum() - before;
  }
}

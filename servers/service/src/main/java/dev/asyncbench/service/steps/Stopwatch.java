package dev.asyncbench.service.steps;

import dev.asyncbench.metrics.Activity;

/**
 * Divides the time of one sequence of steps among its activities. The parts add up to the whole,
 * since exactly one activity is being timed at each moment. Any thread may call it.
 */
public final class Stopwatch {
  private static final int ACTIVITIES = Activity.values().length;

  private final Runnable callCounter;
  private final long[] nanos = new long[ACTIVITIES];
  private Activity current = Activity.CPU;
  private long since = System.nanoTime();

  /** For work that belongs to no request. */
  public Stopwatch() {
    this(() -> {});
  }

  /** The counter is run for each backend call of this sequence, and of its branches. */
  public Stopwatch(Runnable callCounter) {
    this.callCounter = callCounter;
  }

  @SuppressWarnings("EnumOrdinal") // A map would box a number at every switch.
  public synchronized void switchTo(Activity next) {
    long now = System.nanoTime();
    nanos[current.ordinal()] += now - since;
    current = next;
    since = now;
  }

  /** Up to the last switch. */
  @SuppressWarnings("EnumOrdinal")
  public synchronized long nanosOf(Activity activity) {
    return nanos[activity.ordinal()];
  }

  /** A call has its connection, and is sent. */
  public void callSent() {
    switchTo(Activity.BACKEND);
    callCounter.run();
  }

  /** For work that starts now, beside this sequence. Its calls count, and its time does not. */
  public Stopwatch branch() {
    return new Stopwatch(callCounter);
  }

  /** Takes the time of a branch that has ended as its own, since it waited for that branch. */
  public synchronized void adopt(Stopwatch branch) {
    long[] spent = branch.stop();
    for (int i = 0; i < ACTIVITIES; i++) {
      nanos[i] += spent[i];
      since += spent[i];
    }
  }

  private synchronized long[] stop() {
    switchTo(Activity.CPU);
    return nanos.clone();
  }
}

package dev.asyncbench.workload;

import java.util.Arrays;

/**
 * The CPU work of a {@code compute} step. It is counted in rounds and never reads the clock, so a
 * thread that loses the CPU still has all of its work to do.
 */
public final class Work {
  private static final long CALIBRATION_ROUNDS = 500_000;
  private static final int CALIBRATION_TRIES = 200;

  private Work() {}

  /** Each round needs the one before it, so the compiler can neither skip nor overlap them. */
  public static long perform(long rounds, long seed) {
    long state = seed | 1;
    for (long round = 0; round < rounds; round++) {
      state ^= state << 13;
      state ^= state >>> 7;
      state ^= state << 17;
    }
    return state;
  }

  /** How many rounds this CPU does in a microsecond, by the median of many short tries. */
  public static double calibrate() {
    long[] nanos = new long[CALIBRATION_TRIES];
    long state = 1;
    for (int i = 0; i < nanos.length; i++) {
      long start = System.nanoTime();
      state = perform(CALIBRATION_ROUNDS, state);
      nanos[i] = System.nanoTime() - start;
    }
    if (state == 0) {
      throw new AssertionError("a xorshift never reaches zero; this test keeps its result alive");
    }
    Arrays.sort(nanos);
    return CALIBRATION_ROUNDS * 1e3 / nanos[nanos.length / 2];
  }
}

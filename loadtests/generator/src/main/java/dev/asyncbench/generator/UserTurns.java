package dev.asyncbench.generator;

import dev.asyncbench.role.LoadOrder;
import java.util.SplittableRandom;

/**
 * When each user of a closed loop takes part. Users are numbered from 0, and those below the level
 * times the curve's factor are present. Times are nanoseconds from the start of the window.
 */
final class UserTurns {
  /** So that rounding cannot leave a user just short of its moment on a ramp. */
  private static final long PAST_ROUNDING = 1000;

  private UserTurns() {}

  /** The first time from the earliest on at which the user may send; the largest long for never. */
  static long next(LoadOrder.Closed closed, long user, long earliest, long seed) {
    double needed = (user + 0.5) / closed.users();
    long time = earliest;
    while (true) {
      double seconds = time / 1e9;
      double joins = closed.curve().nextReaching(needed, seconds);
      if (joins == seconds) {
        return time;
      }
      if (Double.isInfinite(joins)) {
        return Long.MAX_VALUE;
      }
      // Users who join together are each at another place in their pause.
      double pause = new SplittableRandom(seed + user).nextDouble() * closed.think().toNanos();
      time = Math.max(time, Math.round(joins * 1e9)) + PAST_ROUNDING + (long) pause;
    }
  }
}

package dev.asyncbench.store;

import dev.asyncbench.metrics.Readings;
import java.util.OptionalDouble;

/**
 * One role's readings around one level. They are empty for a role that could not be read, such as a
 * {@code url:} service, or one that had crashed.
 *
 * @param before drained, ahead of the lead-in
 * @param opened as the measured window opened
 * @param closed as it closed, so its peaks, means and spreads are the window's
 * @param after drained again
 */
public record RoleReadings(Readings before, Readings opened, Readings closed, Readings after) {
  public static final RoleReadings NONE =
      new RoleReadings(Readings.NONE, Readings.NONE, Readings.NONE, Readings.NONE);

  /** How much a counter grew in the measured window. */
  public OptionalDouble inWindow(String name) {
    return closed.since(opened, name);
  }

  /** A counted time, as a share of all that the role's CPUs had in the window. */
  public OptionalDouble shareOfCpus(String seconds) {
    double had = inWindow(OsMeters.CLOCK).orElse(0) * closed.get(OsMeters.CPU_COUNT).orElse(0);
    return inWindow(seconds).stream().filter(_ -> had > 0).map(used -> used / had).findFirst();
  }

  /** How near the role came, in the window, to the most CPU time that it could use. */
  public OptionalDouble busyShare() {
    return shareOfCpus(OsMeters.CPU_SECONDS);
  }

  /** How much a counter grew over the whole level, lead-in and draining included. */
  public OptionalDouble inLevel(String name) {
    return after.since(before, name);
  }
}

package dev.asyncbench.store;

import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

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
    double had =
        inWindow(ProcessMeters.CLOCK).orElse(0) * closed.get(ProcessMeters.CPU_COUNT).orElse(0);
    return inWindow(seconds).stream().filter(_ -> had > 0).map(used -> used / had).findFirst();
  }

  /** The same, as a share of its pod's quota where it has one. */
  public OptionalDouble shareOfAllowed(String seconds) {
    double cpus = closed.get(ProcessMeters.CPU_COUNT).orElse(0);
    double allowed = Math.min(cpus, closed.get(ProcessMeters.POD_CPUS).orElse(cpus));
    return shareOfCpus(seconds).stream().map(share -> share * cpus / allowed).findFirst();
  }

  /**
   * How near the role came, in the window, to the most CPU time that it could use: the mean over
   * its CPUs, or the share of its busiest thread or replica if that is larger.
   */
  public OptionalDouble busyShare() {
    double window = inWindow(ProcessMeters.CLOCK).orElse(0);
    DoubleStream parts =
        closed.values().keySet().stream()
            .filter(name -> window > 0 && name.startsWith(ProcessMeters.PART_CPU_SECONDS))
            .flatMapToDouble(name -> inWindow(name).stream())
            .map(seconds -> Math.min(1, seconds / window));
    return DoubleStream.concat(shareOfAllowed(ProcessMeters.CPU_SECONDS).stream(), parts).max();
  }

  /**
   * A time for which the role was ready to run and was held back, as a share of the CPU time that
   * it wanted in the window. CPUs that it had no work for do not count, but one always does.
   */
  public OptionalDouble shareOfDemand(String lostSeconds) {
    double window = inWindow(ProcessMeters.CLOCK).orElse(0);
    double had = window * closed.get(ProcessMeters.CPU_COUNT).orElse(0);
    double used = inWindow(ProcessMeters.CPU_SECONDS).orElse(0);
    return inWindow(lostSeconds).stream()
        .filter(_ -> had > 0)
        .map(lost -> Math.min(1, lost / Math.clamp(used + lost, window, had)))
        .findFirst();
  }

  /** How much a counter grew over the whole level, lead-in and draining included. */
  public OptionalDouble inLevel(String name) {
    return after.since(before, name);
  }
}

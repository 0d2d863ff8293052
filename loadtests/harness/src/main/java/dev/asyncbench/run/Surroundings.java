package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.machine.OtherProcess;
import dev.asyncbench.machine.ProcessWatch;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.workload.Backend;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Watches what else the machine is doing during one measurement of a level. */
final class Surroundings {
  private static final Duration QUIET_FOR = Duration.ofMillis(400);

  /** Of a role's CPUs. The kernel counts in hundredths of a second, and the runner uses some. */
  private static final double QUIET_SHARE = 0.2;

  /** A look at every process takes CPU time, so it is for a level that is being spoiled anyway. */
  private static final double SHARE_WORTH_A_LOOK = 0.5;

  private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(1);

  private final @Nullable ProcessWatch watch;
  private Readings last = Readings.NONE;
  private long nextLook = System.nanoTime();

  /** A service that was already running cannot be told from other processes, so none is named. */
  Surroundings(Experiment experiment, ServiceUnderTest service, boolean rolesAreOnThisHost) {
    boolean database =
        experiment.backends().stream().anyMatch(each -> each.type() == Backend.Type.POSTGRES);
    watch =
        rolesAreOnThisHost && service.traits().restarts()
            ? new ProcessWatch(
                Stream.concat(
                        Stream.of(ProcessHandle.current()), service.outsideProcesses().stream())
                    .toList(),
                name -> database && name.equals("postgres"))
            : null;
  }

  /** Takes each of the service's readings in the window. */
  void saw(Readings service) {
    if (watch != null
        && takenByOthers(last, service) > SHARE_WORTH_A_LOOK
        && service.get(ProcessMeters.CPUS_OWN).orElse(0) > 0
        && System.nanoTime() - nextLook >= 0) {
      watch.look();
      nextLook = System.nanoTime() + BETWEEN_LOOKS.toNanos();
    }
    last = service;
  }

  List<OtherProcess> busiest() {
    return watch == null ? List.of() : watch.busiest();
  }

  /** Whether the roles' CPUs stay free for a moment. No load is being sent. */
  static boolean quiet(Supplier<List<Readings>> roles) {
    List<Readings> before = roles.get();
    Pause.of(QUIET_FOR);
    List<Readings> after = roles.get();
    // The roles may share CPUs, and their compilers may be at work.
    double ours =
        IntStream.range(0, after.size())
            .mapToDouble(
                role -> between(before.get(role), after.get(role), ProcessMeters.CPU_SECONDS))
            .sum();
    return IntStream.range(0, after.size())
        .filter(role -> after.get(role).get(ProcessMeters.IDLE_SECONDS).isPresent())
        .allMatch(
            role ->
                1 - between(before.get(role), after.get(role), ProcessMeters.IDLE_SECONDS) - ours
                    < QUIET_SHARE);
  }

  private static double takenByOthers(Readings from, Readings to) {
    return to.since(from, ProcessMeters.IDLE_SECONDS).isEmpty()
        ? 0
        : 1
            - between(from, to, ProcessMeters.IDLE_SECONDS)
            - between(from, to, ProcessMeters.CPU_SECONDS);
  }

  /** A counted time, as a share of all that the role's CPUs had. */
  private static double between(Readings from, Readings to, String seconds) {
    return new RoleReadings(from, from, to, to).shareOfCpus(seconds).orElse(0);
  }
}

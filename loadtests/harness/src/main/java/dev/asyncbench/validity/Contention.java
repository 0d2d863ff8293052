package dev.asyncbench.validity;

import dev.asyncbench.store.OsMeters;
import dev.asyncbench.store.RoleReadings;
import java.util.Optional;
import java.util.OptionalDouble;

/** Finds a service that had to share its CPUs. */
final class Contention {
  private static final double TOLERATED_SHARE = 0.10;

  private Contention() {}

  static Optional<Problem> check(Evidence evidence) {
    return of(evidence.level().service());
  }

  static Optional<Problem> of(RoleReadings service) {
    double throttled = service.shareOfDemand(OsMeters.THROTTLED_SECONDS).orElse(0);
    if (throttled > TOLERATED_SHARE) {
      return problem(
          throttled,
          "a control group's CPU quota throttled it",
          "raise the container's CPU limit, or give it whole CPUs with a cpuset");
    }
    double stolen = service.shareOfDemand(OsMeters.STEAL_SECONDS).orElse(0);
    if (stolen > TOLERATED_SHARE) {
      return problem(
          stolen,
          "the hypervisor gave that time to other machines",
          "run again later, or use a machine with dedicated cores");
    }
    OptionalDouble idle = service.shareOfCpus(OsMeters.IDLE_SECONDS);
    OptionalDouble own = service.shareOfCpus(OsMeters.CPU_SECONDS);
    if (idle.isEmpty() || own.isEmpty()) {
      return Optional.empty();
    }
    double others = 1 - idle.getAsDouble() - own.getAsDouble();
    if (others <= TOLERATED_SHARE) {
      return Optional.empty();
    }
    if (service.closed().get(OsMeters.CPUS_OWN).orElse(0) > 0) {
      return problem(
          others,
          "another process ran on the service's CPUs",
          "find it with top, stop it, and run again");
    }
    // CPUs that are shared with the harness by design are contended only once they are full.
    return idle.getAsDouble() < TOLERATED_SHARE
        ? problem(
            others,
            "the service has no CPU of its own here, and the shared ones were full",
            "lower the load, or use a machine with two or more cores")
        : Optional.empty();
  }

  /** Whether others took the CPU. A quota, or CPUs shared by design, bind only as load rises. */
  static boolean fromOutside(RoleReadings service) {
    return of(service).isPresent()
        && service.shareOfDemand(OsMeters.THROTTLED_SECONDS).orElse(0) <= TOLERATED_SHARE
        && (service.shareOfDemand(OsMeters.STEAL_SECONDS).orElse(0) > TOLERATED_SHARE
            || service.closed().get(OsMeters.CPUS_OWN).orElse(0) > 0);
  }

  private static Optional<Problem> problem(double share, String cause, String fix) {
    return Optional.of(
        new Problem(
            Problem.Kind.CPU_CONTENDED,
            Evidence.text("%.0f%% of the service's CPU time was taken from it", share * 100),
            cause,
            fix));
  }
}

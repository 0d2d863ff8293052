package dev.asyncbench.validity;

import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.store.RoleReadings;
import java.util.Optional;
import java.util.OptionalDouble;

/** Finds a service that had to share its CPUs. */
final class Contention {
  private static final double TOLERATED_SHARE = 0.10;

  private enum Cause {
    QUOTA(
        "a control group's CPU quota throttled it",
        "raise the container's CPU limit, or give it whole CPUs with a cpuset"),
    HYPERVISOR(
        "the hypervisor gave that time to other machines",
        "run again later, or use a machine with dedicated cores"),
    OTHER_PROCESS(
        "another process ran on the service's CPUs", "find it with top, stop it, and run again"),
    SHARED_CPUS(
        "the service has no CPU of its own here, and the shared ones were full",
        "lower the load, or use a machine with two or more cores");

    private final String explanation;
    private final String fix;

    Cause(String explanation, String fix) {
      this.explanation = explanation;
      this.fix = fix;
    }
  }

  private record Loss(double share, Cause cause) {
    Problem problem() {
      return new Problem(
          Problem.Kind.CPU_CONTENDED,
          Evidence.text("%.0f%% of the service's CPU time was taken from it", share * 100),
          cause.explanation,
          cause.fix);
    }
  }

  private Contention() {}

  static Optional<Problem> check(Evidence evidence) {
    return of(evidence.level().service());
  }

  static Optional<Problem> of(RoleReadings service) {
    return lossOf(service).map(Loss::problem);
  }

  /** The share of its CPU time that was taken, if that is enough to be a problem; else 0. */
  static double shareLost(RoleReadings service) {
    return lossOf(service).map(Loss::share).orElse(0.0);
  }

  /** Whether others took the CPU. A quota, or CPUs shared by design, bind only as load rises. */
  static boolean fromOutside(RoleReadings service) {
    return lossOf(service)
        .filter(loss -> loss.cause() == Cause.HYPERVISOR || loss.cause() == Cause.OTHER_PROCESS)
        .isPresent();
  }

  private static Optional<Loss> lossOf(RoleReadings service) {
    double throttled = service.shareOfDemand(ProcessMeters.THROTTLED_SECONDS).orElse(0);
    if (throttled > TOLERATED_SHARE) {
      return Optional.of(new Loss(throttled, Cause.QUOTA));
    }
    double stolen = service.shareOfDemand(ProcessMeters.STEAL_SECONDS).orElse(0);
    if (stolen > TOLERATED_SHARE) {
      return Optional.of(new Loss(stolen, Cause.HYPERVISOR));
    }
    OptionalDouble idle = service.shareOfCpus(ProcessMeters.IDLE_SECONDS);
    OptionalDouble own = service.shareOfCpus(ProcessMeters.CPU_SECONDS);
    if (idle.isEmpty() || own.isEmpty()) {
      return Optional.empty();
    }
    double others = 1 - idle.getAsDouble() - own.getAsDouble();
    if (others <= TOLERATED_SHARE) {
      return Optional.empty();
    }
    if (service.closed().get(ProcessMeters.CPUS_OWN).orElse(0) > 0) {
      return Optional.of(new Loss(others, Cause.OTHER_PROCESS));
    }
    // CPUs that are shared with the harness by design are contended only once they are full.
    return idle.getAsDouble() < TOLERATED_SHARE
        ? Optional.of(new Loss(others, Cause.SHARED_CPUS))
        : Optional.empty();
  }
}

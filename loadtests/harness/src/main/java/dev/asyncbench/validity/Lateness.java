package dev.asyncbench.validity;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.store.OsMeters;
import dev.asyncbench.store.RoleReadings;
import java.util.Optional;

/** Finds a generator or backend that fell behind its own schedule by enough to show in a result. */
final class Lateness {
  private static final double TOLERATED_MILLIS = 10;
  private static final double TOLERATED_SHARE_OF_P99 = 0.05;
  private static final double BUSY = 0.8;

  private Lateness() {}

  static Optional<Problem> ofGenerator(Evidence evidence) {
    double millis = evidence.level().client().lateness().getValueAtPercentile(99) / 1e6;
    return judge(
        Problem.Kind.GENERATOR_LATE,
        "requests were sent",
        millis,
        evidence.level().generator(),
        evidence);
  }

  static Optional<Problem> ofBackend(Evidence evidence) {
    RoleReadings backend = evidence.level().backend();
    double millis = backend.closed().get(Meters.BACKEND_LATENESS + Meters.P99).orElse(0) * 1e3;
    return judge(Problem.Kind.BACKEND_LATE, "the backend replied", millis, backend, evidence);
  }

  private static Optional<Problem> judge(
      Problem.Kind kind, String what, double millis, RoleReadings role, Evidence evidence) {
    if (millis <= TOLERATED_MILLIS || millis <= TOLERATED_SHARE_OF_P99 * evidence.p99Millis()) {
      return Optional.empty();
    }
    String seen =
        Evidence.text(
            "%s %.1f ms late at p99, beside a measured p99 of %.1f ms",
            what, millis, evidence.p99Millis());
    return Optional.of(
        cpusWereBusy(role)
            ? new Problem(
                kind,
                seen,
                "its CPUs were nearly full, so this load is more than the harness can make here",
                "lower the load, close other programs, or use a machine with more cores")
            : new Problem(
                kind,
                seen,
                "it was paused, by another process, the hypervisor or its own garbage collector",
                "close other programs and run again, or lengthen load.duration so that one pause counts for less"));
  }

  private static boolean cpusWereBusy(RoleReadings role) {
    return role.shareOfCpus(OsMeters.IDLE_SECONDS).orElse(1) < 1 - BUSY;
  }
}

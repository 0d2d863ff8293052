package dev.asyncbench.validity;

import dev.asyncbench.experiment.Load;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.store.Trial;
import java.util.Optional;
import org.HdrHistogram.Histogram;

/** Finds a service that was still being compiled while it was measured. */
final class WarmupCheck {
  /** The share of the service's CPU time above which its compiler counts as at work. */
  private static final double COMPILING = 0.05;

  private static final double TOLERATED_DRIFT_MILLIS = 1;
  private static final double TOLERATED_DRIFT_SHARE = 0.05;

  private WarmupCheck() {}

  static Optional<Problem> check(Evidence evidence) {
    if (!shapedCpu(evidence)) {
      return Optional.empty();
    }
    if (evidence.shareOfCpus(ProcessMeters.CPU_SECONDS).orElse(0) > Saturation.NEARLY_FULL_CPU) {
      return problem(evidence, "while requests needed all of it");
    }
    double first = evidence.medianMillisIn(0).orElse(0);
    double last = evidence.medianMillisIn(3).orElse(first);
    double tolerated =
        Math.max(TOLERATED_DRIFT_MILLIS, TOLERATED_DRIFT_SHARE * last)
            + driftByChance(evidence.total().latency());
    // A fault or a change of load moves the median by design.
    if (first - last > tolerated && !evidence.eventful()) {
      return problem(
          evidence,
          Evidence.text("and the median fell from %.1f to %.1f ms during the window", first, last));
    }
    return Optional.empty();
  }

  /**
   * An overload sends a service down new paths, which its compiler then has to compile. Only a
   * warm-up that the user cut short leaves a doubt over which of the two came first.
   */
  private static boolean partOfAnOverload(Evidence evidence) {
    Trial.Warmup warmup = evidence.warmup();
    boolean cutShort =
        evidence.experiment().load().warmup() != null && (warmup == null || !warmup.settled());
    return OutOfMemory.in(evidence.level()).isPresent() || (!cutShort && Overload.seen(evidence));
  }

  /** A user's service that answers now, and never did in its warm-up, was still starting. */
  static Optional<Problem> readyTooLate(Evidence evidence) {
    Trial.Warmup warmup = evidence.warmup();
    if (warmup == null
        || !warmup.onlyFailed()
        || evidence.total().ok() == 0
        || evidence.service().traits().reportsInFlight()) {
      return Optional.empty();
    }
    return Optional.of(
        new Problem(
            Problem.Kind.NOT_WARM,
            Evidence.text(
                "all %d requests of the warm-up failed, and good replies came only after it",
                warmup.requests()),
            "the service listens before it is ready",
            "set a load.warmup that outlasts its start, or have it listen only once it is ready"));
  }

  /**
   * Three standard errors of the difference between two quarters' medians. It goes by rank, since a
   * mix of quick and slow requests can move the median across the gap between them.
   */
  private static double driftByChance(Histogram latency) {
    double errorOfOne = 50 / Math.sqrt(Math.max(1, latency.getTotalCount() / 4.0));
    double eachWay = Math.min(50, 3 * Math.sqrt(2) * errorOfOne / 2);
    return (double)
            (latency.getValueAtPercentile(50 + eachWay)
                - latency.getValueAtPercentile(50 - eachWay))
        / 1e6;
  }

  /** The compiler's own time is always left out, but code that it has yet to reach runs slower. */
  static boolean shapedCpu(Evidence evidence) {
    // After a cold start, the compiler's work is what is being measured.
    return !evidence.cold() && compilerShare(evidence) > COMPILING && !partOfAnOverload(evidence);
  }

  private static double compilerShare(Evidence evidence) {
    return evidence.shareOfCpus(ProcessMeters.COMPILER_CPU_SECONDS).orElse(0);
  }

  private static Optional<Problem> problem(Evidence evidence, String effect) {
    return Optional.of(
        new Problem(
            Problem.Kind.NOT_WARM,
            Evidence.text(
                "the compiler used %.0f%% of the service's CPU time, %s",
                compilerShare(evidence) * 100, effect),
            "the warm-up ended before the JIT compiler had finished",
            fix(evidence.experiment().load())));
  }

  static String fix(Load load) {
    return load.warmup() == null
        ? "lengthen load.duration, or set a long load.warmup such as 60s"
        : "set a longer load.warmup, or remove that key to warm up until settled";
  }
}

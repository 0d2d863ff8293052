package dev.asyncbench.validity;

import dev.asyncbench.experiment.Load;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.OsMeters;
import dev.asyncbench.workload.Model;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;

/** Tells whether a service fell behind its load, and what it ran out of. */
final class Saturation {
  private static final double LATENCY_GROWTH = 1.1;
  private static final double BACKLOG_SHARE = 0.02;
  private static final double BACKLOG_SIGMAS = 3;
  private static final double FULL_CPU = 0.85;

  private Saturation() {}

  static boolean overloaded(Evidence evidence) {
    if (evidence.level().ending() != LevelData.Ending.DRAINED) {
      return true;
    }
    // A backend's fault delays every model. Only a service that runs out of something is
    // overloaded.
    if (evidence.faulted() && bottleneck(evidence).isEmpty()) {
      return false;
    }
    double timeoutMillis = evidence.experiment().load().timeout().toNanos() / 1e6;
    return evidence.medianMillisIn(3).orElse(0) >= timeoutMillis || fallsBehind(evidence);
  }

  /** Both must grow: a backlog alone may be lost requests, and latency alone may be one freeze. */
  private static boolean fallsBehind(Evidence evidence) {
    OptionalDouble first = evidence.medianMillisIn(0);
    if (evidence.experiment().load().unit() == Load.Unit.USERS || first.isEmpty()) {
      return false;
    }
    // In a steady state, the number in flight at each end of the window varies as a Poisson count.
    double inFlight = evidence.level().load() * steadyMeanMillis(evidence) / 1e3;
    double chance = BACKLOG_SIGMAS * Math.sqrt(2 * inFlight + 1);
    long growth = evidence.total().scheduled() - evidence.total().endedInWindow();
    return growth > Math.max(chance, BACKLOG_SHARE * evidence.total().scheduled())
        && evidence.medianMillisIn(3).orElse(0) > LATENCY_GROWTH * first.getAsDouble();
  }

  /**
   * Little's law needs the mean, which slow requests can put far above the median. A growing queue
   * raises it too, so it is held to the worst that was seen early on.
   */
  private static double steadyMeanMillis(Evidence evidence) {
    return Math.min(evidence.total().latency().getMean() / 1e6, evidence.maxMillisIn(0).orElse(0));
  }

  /**
   * From the far end inwards, since a queue at the backend also fills everything in front of it.
   */
  static Optional<Bottleneck> bottleneck(Evidence evidence) {
    if (queued(evidence, Meters.BACKEND_QUEUED)) {
      return Optional.of(Bottleneck.BACKEND);
    }
    if (queued(evidence, Meters.CONNECTIONS_AWAITED)) {
      return Optional.of(Bottleneck.CONNECTIONS);
    }
    if (evidence.shareOfCpus(OsMeters.CPU_SECONDS).orElse(0) > FULL_CPU) {
      return Optional.of(Bottleneck.CPU);
    }
    if (queued(evidence, Meters.POOL_QUEUED)
        || (evidence.runs(Model.BLOCKED_LOOP) && fallsBehind(evidence))) {
      return Optional.of(Bottleneck.THREADS);
    }
    return Optional.empty();
  }

  /** Whether a queue was occupied in most samples of the window's second half. */
  private static boolean queued(Evidence evidence, String gauge) {
    double[] samples = evidence.level().sampled(gauge).toArray();
    int half = samples.length / 2;
    return 2 * Arrays.stream(samples, half, samples.length).filter(length -> length > 0).count()
        > samples.length - half;
  }
}

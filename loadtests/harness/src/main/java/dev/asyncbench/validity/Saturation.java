package dev.asyncbench.validity;

import dev.asyncbench.experiment.Load;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.workload.Model;
import java.util.Arrays;
import java.util.Optional;

/** Tells what a service ran out of. */
final class Saturation {
  static final double FULL_CPU = 0.85;

  private Saturation() {}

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
    if (evidence.level().service().busyShare().orElse(0) > FULL_CPU) {
      return Optional.of(Bottleneck.CPU);
    }
    if (queued(evidence, Meters.POOL_QUEUED)
        || (evidence.runs(Model.BLOCKED_LOOP) && fallsBehind(evidence))) {
      return Optional.of(Bottleneck.THREADS);
    }
    return Optional.empty();
  }

  /** A blocked loop has no queue of its own to read. */
  private static boolean fallsBehind(Evidence evidence) {
    Stretch whole = Stretch.of(evidence.level().client(), evidence.total());
    return evidence.experiment().load().unit() == Load.Unit.RPS
        && Backlog.canJudge(whole)
        && new Backlog(whole, whole, whole.due()).stands();
  }

  /** Whether a queue was occupied in most samples of the window's second half. */
  private static boolean queued(Evidence evidence, String gauge) {
    double[] samples = evidence.level().sampled(gauge).toArray();
    int half = samples.length / 2;
    return 2 * Arrays.stream(samples, half, samples.length).filter(length -> length > 0).count()
        > samples.length - half;
  }
}

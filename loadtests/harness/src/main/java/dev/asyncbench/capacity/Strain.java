package dev.asyncbench.capacity;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.validity.Bottleneck;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Reads from a level's gauges what a service was short of. */
final class Strain {
  /** A p99 suffers long before a resource is always full. */
  private static final double OFTEN_QUEUED = 0.25;

  private static final double BUSY_CPU = 0.7;
  private static final double FULL_CPU = 0.85;
  private static final double NEARLY_ALL_DESCRIPTORS = 0.99;

  /** From the far end inwards, since a queue at the backend also fills those in front of it. */
  private static final List<Queue> QUEUES =
      List.of(
          new Queue(Meters.BACKEND_QUEUED, Bottleneck.BACKEND),
          new Queue(Meters.CONNECTIONS_AWAITED, Bottleneck.CONNECTIONS),
          new Queue(Meters.POOL_QUEUED, Bottleneck.THREADS));

  private record Queue(String gauge, Bottleneck waitsFor) {
    /** The share of the samples in the window's second half in which something waited. */
    double occupied(LevelData level) {
      double[] lengths = level.sampled(gauge).toArray();
      return Arrays.stream(lengths, lengths.length / 2, lengths.length)
          .map(length -> length > 0 ? 1 : 0)
          .average()
          .orElse(0);
    }
  }

  private Strain() {}

  /** What was short often enough to raise a p99. */
  static Optional<Bottleneck> often(LevelData level) {
    Optional<Bottleneck> queue = queued(level, OFTEN_QUEUED);
    // Requests wait for threads that are themselves waiting for a CPU.
    boolean cpu =
        queue.orElse(Bottleneck.THREADS) == Bottleneck.THREADS
            && level.service().busyShare().orElse(0) > BUSY_CPU;
    return cpu ? Optional.of(Bottleneck.CPU) : queue;
  }

  /** What had a queue all through the window's second half. */
  static Optional<Bottleneck> always(LevelData level) {
    return queued(level, 1);
  }

  /** Each sign that the service was at a limit of its own, as a clause. */
  static List<String> signs(LevelData level) {
    List<String> signs = new ArrayList<>();
    double busy = level.service().busyShare().orElse(0);
    if (busy > FULL_CPU) {
      signs.add("its CPUs were %s%% busy".formatted(Numbers.whole(100 * Math.min(1, busy))));
    }
    if (outOfDescriptors(level.service().opened()) || outOfDescriptors(level.service().closed())) {
      signs.add("it held all of its file descriptors");
    }
    queued(level, OFTEN_QUEUED)
        .filter(queue -> queue != Bottleneck.BACKEND)
        .ifPresent(queue -> signs.add(Limit.inWords(queue)));
    switch (level.ending()) {
      case CRASHED -> signs.add("it crashed");
      case STUCK -> signs.add("it still held requests long after the load had stopped");
      case DRAINED -> {}
    }
    return signs;
  }

  private static boolean outOfDescriptors(Readings readings) {
    return readings.get(ProcessMeters.DESCRIPTORS).orElse(0)
        >= NEARLY_ALL_DESCRIPTORS
            * readings.get(ProcessMeters.DESCRIPTOR_LIMIT).orElse(Double.POSITIVE_INFINITY);
  }

  private static Optional<Bottleneck> queued(LevelData level, double share) {
    return QUEUES.stream()
        .filter(queue -> queue.occupied(level) >= share)
        .map(Queue::waitsFor)
        .findFirst();
  }
}

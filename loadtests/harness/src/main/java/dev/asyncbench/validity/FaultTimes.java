package dev.asyncbench.validity;

import dev.asyncbench.workload.Fault;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** When a service's backends are at fault, in seconds from the window's start. */
record FaultTimes(List<Fault> faults) {
  /**
   * The last part of a stretch of steady load in which no fault begins or ends, and no call is held
   * or refused. A fault delays every model, so only such a part shows whether a service keeps up.
   */
  Optional<Stretch> lastUnchanging(Stretch whole) {
    double[] changes =
        DoubleStream.concat(
                DoubleStream.of(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
                faults.stream().flatMapToDouble(fault -> DoubleStream.of(start(fault), end(fault))))
            .sorted()
            .toArray();
    // A request that is due just before a fault runs into it.
    double latency =
        whole.occupied().isEmpty() ? 0 : whole.occupied().getFirst().meanMillis() / 1e3;
    for (int index = changes.length - 1; index > 0; index--) {
      Stretch stretch = whole.between(changes[index - 1], changes[index] - latency);
      if (Backlog.canJudge(stretch)
          && during(stretch).stream().allMatch(fault -> fault.kind() == Fault.Kind.SLOWDOWN)) {
        return Optional.of(stretch);
      }
    }
    return Optional.empty();
  }

  /** Those under way in a stretch in which none begins or ends. */
  List<Fault> during(Stretch stretch) {
    double time = stretch.start() + stretch.step() / 2;
    return faults.stream().filter(fault -> start(fault) <= time && time < end(fault)).toList();
  }

  private static double start(Fault fault) {
    return fault.from().toNanos() / 1e9;
  }

  private static double end(Fault fault) {
    return start(fault) + fault.lasting().toNanos() / 1e9;
  }
}

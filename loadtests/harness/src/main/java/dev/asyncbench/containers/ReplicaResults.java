package dev.asyncbench.containers;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Merges the readings of the replicas of a {@link ReplicatedRole}. */
final class ReplicaResults {
  /** A fault of one replica must not be averaged away by the others. */
  private static final Set<String> WORST = Set.of(ProcessMeters.DESCRIPTORS);

  private static final Set<String> FIRST =
      Set.of(ProcessMeters.CLOCK, ProcessMeters.DESCRIPTOR_LIMIT, ProcessMeters.CPUS_OWN);

  private ReplicaResults() {}

  static Readings readings(List<Readings> parts) {
    Map<String, Double> merged = new HashMap<>();
    for (int replica = 0; replica < parts.size(); replica++) {
      withOwnParts(parts.get(replica), replica)
          .forEach(
              (name, value) ->
                  merged.merge(
                      name,
                      value,
                      (sofar, next) ->
                          FIRST.contains(name)
                              ? sofar
                              : WORST.contains(name) || Meters.BACKEND_DELAYS.contains(name)
                                  ? Math.max(sofar, next)
                                  : sofar + next));
    }
    return new Readings(merged);
  }

  /**
   * Keeps a replica's CPU and threads apart from the others', so that a full one shows. Threads of
   * different containers often have the same number.
   */
  private static Map<String, Double> withOwnParts(Readings readings, int replica) {
    String own = ProcessMeters.PART_CPU_SECONDS + "replica" + replica + ".";
    Map<String, Double> values = new HashMap<>();
    readings
        .values()
        .forEach(
            (name, value) -> values.put(name.replace(ProcessMeters.PART_CPU_SECONDS, own), value));
    readings
        .get(ProcessMeters.CPU_SECONDS)
        .ifPresent(
            seconds ->
                values.put(
                    own + "mean", seconds / readings.get(ProcessMeters.CPU_COUNT).orElse(1)));
    return values;
  }
}

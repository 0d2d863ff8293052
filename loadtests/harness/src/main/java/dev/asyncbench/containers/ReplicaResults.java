package dev.asyncbench.containers;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadResult;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** Merges what the replicas of a {@link ReplicatedRole} measured. */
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

  /**
   * The lateness is that of the latest generator, so the result is valid only if each of them was.
   */
  static LoadResult results(List<LoadResult> parts) {
    LoadResult first = parts.getFirst();
    Map<Failure, Long> failures = new EnumMap<>(Failure.class);
    Map<Failure, String> examples = new EnumMap<>(Failure.class);
    for (LoadResult part : parts) {
      part.failures().forEach((cause, count) -> failures.merge(cause, count, Long::sum));
      examples.putAll(part.examples());
    }
    return new LoadResult(
        IntStream.range(0, first.routes().size())
            .mapToObj(
                route ->
                    LoadResult.RouteResult.sum(
                        first.routes().get(route).route(),
                        parts.stream().map(part -> part.routes().get(route)).toList()))
            .toList(),
        parts.stream()
            .map(LoadResult::lateness)
            .max(Comparator.comparingLong(lateness -> lateness.getValueAtPercentile(99)))
            .orElseThrow(),
        IntStream.range(0, first.slices().size())
            .mapToObj(index -> slice(parts.stream().map(part -> part.slices().get(index)).toList()))
            .toList(),
        parts.stream().mapToLong(LoadResult::sent).sum(),
        failures,
        examples,
        parts.stream().mapToLong(LoadResult::resent).sum(),
        parts.stream()
            .flatMap(part -> Stream.ofNullable(part.loopLag()))
            .max(Comparator.comparingLong(Histogram::getMaxValue))
            .orElse(null));
  }

  /**
   * A slice keeps no histogram. The generators take turns, so their medians are of like samples.
   */
  private static LoadResult.Slice slice(List<LoadResult.Slice> parts) {
    OptionalDouble median =
        parts.stream()
            .flatMap(part -> Stream.ofNullable(part.p50Millis()))
            .mapToDouble(Double::doubleValue)
            .average();
    OptionalDouble longest =
        parts.stream()
            .flatMap(part -> Stream.ofNullable(part.maxMillis()))
            .mapToDouble(Double::doubleValue)
            .max();
    return new LoadResult.Slice(
        parts.getFirst().seconds(),
        parts.stream().mapToLong(LoadResult.Slice::due).sum(),
        parts.stream().mapToLong(LoadResult.Slice::failed).sum(),
        median.isPresent() ? median.getAsDouble() : null,
        longest.isPresent() ? longest.getAsDouble() : null);
  }
}

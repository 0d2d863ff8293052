package dev.asyncbench.role;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Merges the results of the {@link Share}s of one load order. */
public final class MergedLoad {
  private MergedLoad() {}

  /** The lateness is that of the latest generator, so the result is valid only if each was. */
  public static LoadResult ofGenerators(List<LoadResult> parts) {
    return merge(
        parts,
        parts.stream()
            .map(LoadResult::lateness)
            .max(Comparator.comparingLong(lateness -> lateness.getValueAtPercentile(99)))
            .orElseThrow(),
        lagsOf(parts).max(Comparator.comparingLong(Histogram::getMaxValue)).orElse(null));
  }

  /** The event loops of one generator count as one sender, so their lateness is pooled. */
  public static LoadResult ofLoops(List<LoadResult> parts) {
    return parts.size() == 1
        ? parts.getFirst()
        : merge(parts, pooled(parts.stream().map(LoadResult::lateness)), pooled(lagsOf(parts)));
  }

  private static Stream<Histogram> lagsOf(List<LoadResult> parts) {
    return parts.stream().flatMap(part -> Stream.ofNullable(part.loopLag()));
  }

  private static Histogram pooled(Stream<Histogram> histograms) {
    var all = new Histogram(2);
    histograms.forEach(all::add);
    return all;
  }

  private static LoadResult merge(
      List<LoadResult> parts, Histogram lateness, @Nullable Histogram loopLag) {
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
        lateness,
        IntStream.range(0, first.slices().size())
            .mapToObj(index -> slice(parts.stream().map(part -> part.slices().get(index)).toList()))
            .toList(),
        parts.stream().mapToLong(LoadResult::sent).sum(),
        failures,
        examples,
        parts.stream().mapToLong(LoadResult::resent).sum(),
        loopLag,
        Timeline.sum(parts.stream().map(LoadResult::timeline).toList()));
  }

  /** A slice keeps no histogram. The shares take turns, so their medians are of like samples. */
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

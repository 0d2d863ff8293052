package dev.asyncbench.report;

import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Levers;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Pod;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.validity.OutOfMemory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;

/** A service's limits, and what they did to it. */
public final class PodWords {
  static final List<Figure> FIGURES =
      List.of(Figure.POD_MEMORY, Figure.MAX_HEAP, Figure.THROTTLED_SHARE);

  private PodWords() {}

  /** Such as "0.5 CPUs and 512 MB". */
  public static String limits(Pod pod) {
    List<String> parts = new ArrayList<>();
    if (pod.cpus() != null) {
      parts.add(Numbers.plain(pod.cpus()) + (pod.cpus() == 1 ? " CPU" : " CPUs"));
    }
    if (pod.memoryBytes() != null) {
      parts.add(Numbers.bytes(pod.memoryBytes()));
    }
    return parts.isEmpty() ? "no limits" : Words.list(parts);
  }

  /**
   * For each service, the first level at which it ran out of memory, and that at which it was
   * throttled most.
   */
  static List<Sentence> findings(Results results) {
    List<Sentence> sentences = new ArrayList<>();
    for (Service service : results.experiment().services()) {
      List<Point> totals = results.totalsOf(service.name());
      totals.stream()
          .filter(point -> !point.health().outOfMemory().isEmpty())
          .findFirst()
          .ifPresent(
              point ->
                  sentences.add(
                      Sentence.at(
                          point.load(),
                          "%s %s.".formatted(service.name(), outOfMemory(service, point)))));
      totals.stream()
          .filter(point -> point.valid() && Levers.throttled(results, point))
          .max(Comparator.comparingDouble(PodWords::throttled))
          .ifPresent(
              point ->
                  sentences.add(
                      Sentence.at(
                          point.load(),
                          "%s was throttled by its quota of %s, in %s of the 100 ms periods in which it ran. Every request in it then waits for the next period."
                              .formatted(
                                  service.name(),
                                  limits(new Pod(service.pod().cpus(), null, List.of())),
                                  Words.figure(point, Figure.THROTTLED_SHARE)))));
    }
    return sentences;
  }

  /** What follows the service's name, without a full stop. */
  static String outOfMemory(Service service, Point point) {
    List<OutOfMemory> trials = point.health().outOfMemory();
    List<String> ways =
        trials.stream().distinct().sorted().map(way -> how(way, service, point)).toList();
    return "ran out of memory%s (%s)%s"
        .formatted(
            Words.inTrials(trials.size(), point),
            String.join(", or ", ways),
            threadLocals(service));
  }

  private static String how(OutOfMemory way, Service service, Point point) {
    return switch (way) {
      case KILLED ->
          "the kernel killed %s at its limit of %s"
              .formatted(
                  point.health().crashes() > 0 ? "it" : "one of its processes",
                  limits(new Pod(null, service.pod().memoryBytes(), List.of())));
      case HEAP ->
          (point.health().crashes() > 0
                  ? "it ended with an out-of-memory error"
                  : "its log has an out-of-memory error, though it lived on")
              + point
                  .estimate(Figure.MAX_HEAP)
                  .map(heap -> ", in a heap of " + Numbers.of(Figure.Unit.MEGABYTES, heap.value()))
                  .orElse("");
    };
  }

  private static String threadLocals(Service service) {
    OptionalInt bytes = service.bytesCachedPerRequest();
    return bytes.isPresent()
        ? ". Each of its requests has a thread of its own, and so its own copy of the %s that the code caches for each thread"
            .formatted(Numbers.bytes(bytes.getAsInt()))
        : "";
  }

  private static double throttled(Point point) {
    return point.estimate(Figure.THROTTLED_SHARE).map(Estimate::value).orElse(0.0);
  }
}

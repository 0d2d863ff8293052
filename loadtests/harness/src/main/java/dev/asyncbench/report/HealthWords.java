package dev.asyncbench.report;

import dev.asyncbench.analysis.Health;
import dev.asyncbench.analysis.MemoryClimb;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.validity.Incident;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a service did beyond the figures of one point: its stalls, its memory, and trouble at other
 * levels.
 */
public final class HealthWords {
  static final String CANNOT_TELL = "cannot tell in this window whether it keeps up";

  private HealthWords() {}

  /** For each service, the first level at which it stalled, and whether its memory climbs. */
  static List<Sentence> findings(Results results) {
    return results.experiment().services().stream()
        .flatMap(
            service -> {
              List<Point> totals = results.totalsOf(service.name());
              return Stream.of(firstStall(totals), climb(service, totals));
            })
        .flatMap(Optional::stream)
        .toList();
  }

  private static Optional<Sentence> firstStall(List<Point> totals) {
    return totals.stream()
        .filter(point -> !point.health().stalledTrials().isEmpty())
        .findFirst()
        .map(
            point ->
                Sentence.at(
                    point.load(),
                    "%s stalled%s: %s, which no pause of the harness explains."
                        .formatted(
                            point.service(),
                            Words.inTrials(point.health().stalledTrials().size(), point),
                            noReply(point.health().stalledTrials()))));
  }

  /** Once it has run out, a longer window has nothing more to tell. */
  private static Optional<Sentence> climb(Service service, List<Point> totals) {
    boolean ranOut = totals.stream().anyMatch(point -> !point.health().outOfMemory().isEmpty());
    return totals.stream()
        .flatMap(point -> point.health().memoryClimb().stream())
        .findFirst()
        .map(
            climb ->
                Sentence.of(
                    "In %s, %s."
                        .formatted(
                            service.name(),
                            ranOut ? pace(service, climb) : memory(service, climb))));
  }

  /**
   * Such as "it stalled at 300 requests a second, and its good replies stopped for at least 1.25
   * s". The point's own level goes unsaid.
   */
  public static String stalls(Load load, Point point) {
    List<Observation> stalls = point.health().stalls();
    List<Double> levels =
        stalls.stream().map(each -> each.level().load()).distinct().sorted().toList();
    return "it stalled%s, and %s"
        .formatted(
            levels.equals(List.of(point.load())) ? "" : " at " + Words.levels(load, levels),
            noReply(stalls));
  }

  /** Such as "it crashed at 200 requests a second". */
  public static String at(Load load, Observation window) {
    String what =
        window
            .incident()
            .map(
                incident ->
                    switch (incident.kind()) {
                      case OUT_OF_MEMORY -> "ran out of memory";
                      case CRASH -> "crashed";
                      case STALL -> "stalled";
                    })
            .orElse("fell behind");
    return "it %s at %s".formatted(what, Words.level(load, window.level().load()));
  }

  /** Why a point whose own windows were good is still in doubt. */
  public static String elsewhere(Load load, Point point) {
    Health health = point.health();
    return health
        .troubleElsewhere()
        .or(() -> health.notCleared().findFirst())
        .map(
            window ->
                at(load, window)
                    + (window.incident().isPresent()
                        ? " with no backlog to explain that, and a window this short cannot show that it is spared here"
                        : ", so it may only have been lucky here"))
        .orElse(
            "it missed the bounds at a lower level or in an earlier try, so it may only have been lucky here");
  }

  /** Such as "it falls behind its load, for want of threads". */
  static String overload(Point point) {
    return (point.health().onlyDetachedWorkPiles()
            ? "its replies are on time, but work for which no request waits piles up"
            : "it falls behind its load")
        + forWantOf(point);
  }

  static String forWantOf(Point point) {
    return point
        .measurement()
        .bottleneck()
        .map(each -> ", for want of " + Words.resource(each))
        .orElse("");
  }

  public static String memory(Service service, MemoryClimb climb) {
    return pace(service, climb)
        + ". It may leak, or still be filling its heap: a longer load.duration would tell";
  }

  private static String pace(Service service, MemoryClimb climb) {
    Long limit = service.pod().memoryBytes();
    return "memory climbed through every window, by %s a second%s"
        .formatted(
            Numbers.of(Figure.Unit.MEGABYTES, climb.bytesPerSecond() / (1 << 20)),
            limit == null ? "" : ", towards its limit of " + Numbers.bytes(limit));
  }

  private static String noReply(List<Observation> stalls) {
    double longest =
        stalls.stream()
            .flatMap(each -> each.assessment().incidents().stream())
            .mapToDouble(Incident::seconds)
            .max()
            .orElseThrow();
    return "its good replies stopped for at least " + EventWords.seconds(longest);
  }
}

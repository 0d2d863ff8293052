package dev.asyncbench.report;

import dev.asyncbench.analysis.Difference;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Figure;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** What the services cost at one level, in threads, memory and CPU. */
final class CostWords {
  private CostWords() {}

  /** Empty if nothing is known of any cost. Otherwise every figure names every service. */
  static Optional<String> of(Results results, List<Point> points) {
    List<String> costs = new ArrayList<>();
    for (Figure figure : List.of(Figure.THREADS_PEAK, Figure.RSS, Figure.CPU)) {
      if (points.stream().anyMatch(point -> WithheldFigure.measuredOrWithheld(point, figure))) {
        costs.add(cost(results, points, figure));
        if (figure == Figure.RSS) {
          liveHeap(points).ifPresent(costs::add);
        }
      }
    }
    return costs.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "The cost at %s. %s"
                .formatted(
                    Words.level(results.experiment().load(), points.getFirst().load()),
                    String.join(" ", costs)));
  }

  private static String cost(Results results, List<Point> points, Figure figure) {
    String baseline = results.experiment().baseline().name();
    List<String> verdicts =
        points.stream()
            .filter(point -> !point.service().equals(baseline))
            .map(point -> unlessClear(results, point, figure))
            .distinct()
            .toList();
    boolean shared = verdicts.size() == 1;
    return "%s%s: %s."
        .formatted(
            Words.capitalised(figure.label()),
            shared ? verdicts.getFirst() : "",
            points.stream()
                .map(
                    point ->
                        named(point, figure) + (shared ? "" : unlessClear(results, point, figure)))
                .collect(Collectors.joining(", ")));
  }

  private static String named(Point point, Figure figure) {
    Optional<WithheldFigure> withheld = WithheldFigure.of(point, figure);
    if (point.series(figure).isEmpty()) {
      return point.service()
          + withheld
              .map(each -> " withheld (" + each.problem().kind().key() + ")")
              .orElse(" not measured");
    }
    return point.service()
        + " "
        + Words.figure(point, figure)
        + withheld.map(each -> " (" + each.note(point) + ")").orElse("");
  }

  private static String unlessClear(Results results, Point point, Figure figure) {
    return results
        .toBaseline(point, figure)
        .filter(each -> !each.difference().clear() && each.difference() != Difference.UNJUDGED)
        .map(
            each ->
                " (against %s, %s)"
                    .formatted(each.reference().service(), ComparisonWords.verdict(each)))
        .orElse("");
  }

  /** A JVM's resident memory says little of what its requests need, so that is given beside it. */
  private static Optional<String> liveHeap(List<Point> points) {
    List<Point> jvms =
        points.stream()
            .filter(point -> value(point, Figure.RSS) > 0 && value(point, Figure.LIVE_HEAP) > 0)
            .toList();
    if (jvms.isEmpty()) {
      return Optional.empty();
    }
    boolean mostlyIdle =
        jvms.stream()
            .allMatch(
                point ->
                    value(point, Figure.LIVE_HEAP)
                            + value(point, Figure.STACKS)
                            + value(point, Figure.DIRECT)
                        < value(point, Figure.RSS) / 2);
    return Optional.of(
        (mostlyIdle
                ? "Most of that is heap that was merely touched, and the runtime itself; live heap: "
                : "Live heap: ")
            + jvms.stream()
                .map(point -> named(point, Figure.LIVE_HEAP))
                .collect(Collectors.joining(", "))
            + ".");
  }

  private static double value(Point point, Figure figure) {
    return point.estimate(figure).map(Estimate::value).orElse(0.0);
  }
}

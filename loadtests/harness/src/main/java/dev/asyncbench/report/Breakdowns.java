package dev.asyncbench.report;

import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.validity.Bottleneck;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Where each service first gave way, and why: overloaded, stuck or crashed. */
final class Breakdowns {
  private Breakdowns() {}

  static List<String> of(Results results) {
    var predictions = new Predictions(results);
    Load load = results.experiment().load();
    List<String> sentences = new ArrayList<>();
    for (Service service : results.experiment().services()) {
      List<Point> points =
          results.totals().stream()
              .filter(point -> point.valid() && point.service().equals(service.name()))
              .toList();
      points.stream()
          .filter(point -> !point.overloaded() && point.measurement().overloadedTrials() > 0)
          .findFirst()
          .ifPresent(point -> sentences.add(onTheEdge(load, point)));
      points.stream()
          .filter(Point::overloaded)
          .findFirst()
          .ifPresent(point -> sentences.add(overloaded(load, point, predictions)));
      ended(
              load,
              points,
              LevelData.Ending.STUCK,
              "got stuck",
              ": it still held requests long after the load had stopped, as a deadlocked service does")
          .ifPresent(sentences::add);
      ended(load, points, LevelData.Ending.CRASHED, "crashed", "").ifPresent(sentences::add);
    }
    return sentences;
  }

  private static String onTheEdge(Load load, Point point) {
    return "At %s, %s is on the edge: it was overloaded%s."
        .formatted(
            Words.level(load, point.load()),
            point.service(),
            Words.inTrials(point.measurement().overloadedTrials(), point));
  }

  private static String overloaded(Load load, Point point, Predictions predictions) {
    Optional<Bottleneck> limit = point.measurement().bottleneck();
    String theory =
        predictions
            .ceiling(point.service())
            .filter(ceiling -> limit.equals(Optional.of(ceiling.limit())))
            .map(
                ceiling ->
                    " (theory allows %s: %s)"
                        .formatted(
                            Numbers.of(Figure.Unit.RPS, ceiling.rate()), ceiling.explanation()))
            .orElse("");
    String latency =
        point.series(Figure.P50).isEmpty()
            ? ""
            : ", and its median latency is " + Words.figure(point, Figure.P50);
    String failures =
        point.failureShare() == 0
            ? ""
            : ", with " + Numbers.percent(point.failureShare()) + " of requests failed";
    return "At %s, %s is overloaded%s%s. It delivers %s%s%s%s."
        .formatted(
            Words.level(load, point.load()),
            point.service(),
            Words.inTrials(point.measurement().overloadedTrials(), point),
            limit.map(each -> ": it ran out of " + Words.resource(each)).orElse(""),
            Words.figure(point, Figure.THROUGHPUT),
            theory,
            latency,
            failures);
  }

  private static Optional<String> ended(
      Load load, List<Point> points, LevelData.Ending ending, String what, String meaning) {
    return points.stream()
        .filter(point -> point.measurement().endings(ending) > 0)
        .findFirst()
        .map(
            point ->
                "At %s, %s %s%s%s."
                    .formatted(
                        Words.level(load, point.load()),
                        point.service(),
                        what,
                        Words.inTrials(point.measurement().endings(ending), point),
                        meaning));
  }
}

package dev.asyncbench.report;

import dev.asyncbench.analysis.FailedRequests;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.validity.Bottleneck;
import dev.asyncbench.workload.Route;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Where each service first gave way, or may have, and why: overloaded, stuck or crashed. */
final class OverloadWords {
  private final Results results;

  private final Predictions predictions;

  private OverloadWords(Results results) {
    this.results = results;

    this.predictions = new Predictions(results);
  }

  static List<Sentence> of(Results results) {
    var words = new OverloadWords(results);
    return results.experiment().services().stream().flatMap(words::ofService).toList();
  }

  private Stream<Sentence> ofService(Service service) {
    List<Point> all =
        results.totals().stream().filter(point -> point.service().equals(service.name())).toList();
    List<Point> valid = all.stream().filter(Point::valid).toList();
    return Stream.of(
            cannotTell(valid.stream().filter(KeepingUp::cannotTell).toList()),
            valid.stream()
                .filter(point -> !KeepingUp.overloaded(point) && KeepingUp.overloads(point) > 0)
                .findFirst()
                .map(this::onTheEdge),
            valid.stream().filter(KeepingUp::overloaded).findFirst().map(this::overloaded),
            ended(
                valid,
                LevelData.Ending.STUCK,
                "got stuck",
                ": it still held requests long after the load had stopped, as a deadlocked service does"),
            ended(
                all.stream().filter(KeepingUp::crashedOtherwise).toList(),
                LevelData.Ending.CRASHED,
                "crashed",
                ""))
        .flatMap(Optional::stream);
  }

  private Optional<Sentence> cannotTell(List<Point> points) {
    if (points.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        Sentence.at(
            points.stream().map(Point::load).toList(),
            "%s had a queue%s. This run %s; lengthen load.duration."
                .formatted(
                    points.getFirst().service(),
                    named(
                        points.stream()
                            .flatMap(each -> routes(each, KeepingUp::cannotTell).stream())
                            .toList()),
                    KeepingUp.CANNOT_TELL)));
  }

  private Sentence onTheEdge(Point point) {
    return Sentence.at(
        point.load(),
        "%s is on the edge: it was overloaded%s%s."
            .formatted(
                point.service(),
                named(routes(point, each -> KeepingUp.overloads(each) > 0)),
                Words.inTrials(KeepingUp.overloads(point), point)));
  }

  private Sentence overloaded(Point total) {
    List<Point> routes = routes(total, each -> KeepingUp.overloads(each) > 0);
    boolean whole = routes.isEmpty() || KeepingUp.latencyGrows(total);
    Point shown =
        whole ? total : Collections.max(routes, Comparator.comparingInt(KeepingUp::overloads));
    Optional<Bottleneck> limit = total.measurement().bottleneck();
    String theory =
        predictions
            .ceiling(total.service())
            // A ceiling leaves out the time for which slow readers hold a thread.
            .filter(_ -> results.experiment().load().clients().bandwidth() == null)
            .filter(ceiling -> whole && limit.equals(Optional.of(Bottleneck.of(ceiling))))
            .map(
                ceiling ->
                    " (theory allows %s: %s)"
                        .formatted(
                            Numbers.of(Figure.Unit.RPS, ceiling.rate()), ceiling.explanation()))
            .orElse("");
    String latency =
        shown.series(Figure.P50).isEmpty() || FailedRequests.distort(shown, Figure.P50)
            ? ""
            : ", and its median latency is " + Words.figure(shown, Figure.P50);
    return Sentence.at(
        total.load(),
        "%s is overloaded%s%s%s. %s delivers %s%s%s.%s"
            .formatted(
                total.service(),
                named(routes),
                Words.inTrials(KeepingUp.overloads(total), total),
                limit.map(each -> ": it ran out of " + Words.resource(each)).orElse(""),
                whole ? "It" : "Route " + shown.route(),
                Words.figure(shown, Figure.THROUGHPUT),
                theory,
                latency,
                failures(shown)));
  }

  /** Heavy failures of a whole service have opened the answer already. */
  private static String failures(Point point) {
    if (point.failureShare() == 0) {
      return " No request has failed yet, but a growing queue ends in timeouts.";
    }
    return FailedRequests.heavy(point) && point.route().equals(Route.ALL)
        ? ""
        : " Of its requests, %s fail.".formatted(Words.figure(point, Figure.FAILURE_SHARE));
  }

  /** The named routes of a total that pass a test; none if the service has only one route. */
  private List<Point> routes(Point total, Predicate<Point> test) {
    return results.points().stream()
        .filter(point -> point.service().equals(total.service()) && point.load() == total.load())
        .filter(point -> !point.route().equals(Route.ALL))
        .filter(test)
        .toList();
  }

  private static String named(List<Point> routes) {
    return Words.onRoutes(routes.stream().map(Point::route).distinct().toList());
  }

  private Optional<Sentence> ended(
      List<Point> points, LevelData.Ending ending, String what, String meaning) {
    return points.stream()
        .filter(point -> point.measurement().endings(ending) > 0)
        .findFirst()
        .map(
            point ->
                Sentence.at(
                    point.load(),
                    "%s %s%s%s."
                        .formatted(
                            point.service(),
                            what,
                            Words.inTrials(point.measurement().endings(ending), point),
                            meaning)));
  }
}

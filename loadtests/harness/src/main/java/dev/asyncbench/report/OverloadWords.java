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
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** Where each service first gave way, or may have, and why: overloaded, stuck or crashed. */
final class OverloadWords {
  private final Results results;

  private OverloadWords(Results results) {
    this.results = results;
  }

  static List<Sentence> of(Results results) {
    var words = new OverloadWords(results);
    return results.experiment().services().stream().flatMap(words::ofService).toList();
  }

  private Stream<Sentence> ofService(Service service) {
    List<Point> all = results.totalsOf(service.name());
    List<Point> valid = all.stream().filter(Point::valid).toList();
    return Stream.of(
            cannotTell(valid.stream().filter(point -> point.health().windowTooShort()).toList()),
            valid.stream()
                .filter(point -> !point.health().overloaded() && point.health().overloads() > 0)
                .findFirst()
                .map(this::onTheEdge),
            valid.stream()
                .filter(point -> point.health().overloaded())
                .findFirst()
                .map(this::overloaded),
            ended(
                valid,
                point -> point.measurement().endings(LevelData.Ending.STUCK),
                "got stuck",
                ": it still held requests long after the load had stopped"),
            ended(
                all.stream().filter(point -> point.health().crashedOtherwise()).toList(),
                point -> point.health().crashes(),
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
            "%s had %s%s. This run %s; lengthen load.duration."
                .formatted(
                    points.getFirst().service(),
                    points.getFirst().health().onlyDetachedWorkPiles()
                        ? "ever more detached work under way"
                        : "a queue",
                    named(
                        points.stream()
                            .flatMap(
                                each ->
                                    routes(each, route -> route.health().windowTooShort()).stream())
                            .toList()),
                    HealthWords.CANNOT_TELL)));
  }

  private Sentence onTheEdge(Point point) {
    return Sentence.at(
        point.load(),
        "%s is on the edge: it was overloaded%s%s."
            .formatted(
                point.service(),
                named(routes(point, each -> each.health().overloads() > 0)),
                Words.inTrials(point.health().overloads(), point)));
  }

  private Sentence overloaded(Point total) {
    if (total.health().onlyDetachedWorkPiles()) {
      return Sentence.at(
          total.load(),
          "%s is overloaded%s: %s%s."
              .formatted(
                  total.service(),
                  Words.inTrials(total.health().overloads(), total),
                  HealthWords.overload(total),
                  Predictions.ofBottleneck(results.experiment(), total)));
    }
    List<Point> routes = routes(total, each -> each.health().overloads() > 0);
    boolean whole = routes.isEmpty() || total.health().latencyGrows();
    Point shown =
        whole
            ? total
            : Collections.max(routes, Comparator.comparingInt(each -> each.health().overloads()));
    Optional<Bottleneck> limit = total.measurement().bottleneck();
    String theory = whole ? Predictions.ofBottleneck(results.experiment(), total) : "";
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
                Words.inTrials(total.health().overloads(), total),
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
    return results.routesOf(total).stream().filter(test).toList();
  }

  private static String named(List<Point> routes) {
    return Words.onRoutes(routes.stream().map(Point::route).distinct().toList());
  }

  private Optional<Sentence> ended(
      List<Point> points, ToIntFunction<Point> trials, String what, String meaning) {
    return points.stream()
        .filter(point -> trials.applyAsInt(point) > 0)
        .findFirst()
        .map(
            point ->
                Sentence.at(
                    point.load(),
                    "%s %s%s%s."
                        .formatted(
                            point.service(),
                            what,
                            Words.inTrials(trials.applyAsInt(point), point),
                            meaning)));
  }
}

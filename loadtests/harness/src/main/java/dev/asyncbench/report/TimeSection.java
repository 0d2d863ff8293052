package dev.asyncbench.report;

import dev.asyncbench.analysis.FailedRequests;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.TimeSpent;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.metrics.Activity;
import dev.asyncbench.validity.Saturation;
import dev.asyncbench.workload.Route;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Where the time went at the highest level with a valid point: bars, a table, and why one is slow.
 */
final class TimeSection {
  static final List<Figure> FIGURES = Stream.of(Activity.values()).map(Figure::of).toList();

  private static final int MOST_ROUTES_DRAWN = 8;

  /**
   * A service is called slower only if its quickest trial took so much longer than the other's
   * slowest.
   */
  private static final double CLEARLY_SLOWER = 1.1;

  private static final double LEAST_GAP_MILLIS = 2;

  /** One part of a bar. */
  private record Part(String words, ToDoubleFunction<TimeSpent> millis) {}

  private static final Part BACKEND = part(Activity.BACKEND);
  private static final Part OUTSIDE = new Part("outside the service's code", TimeSpent::outside);
  private static final List<Part> PARTS =
      Stream.concat(
              Stream.of(Activity.values())
                  .map(each -> each == Activity.BACKEND ? BACKEND : part(each)),
              Stream.of(OUTSIDE))
          .toList();

  private final Results results;
  private final List<TimeSpent> timed;

  TimeSection(Results results) {
    this.results = results;
    List<TimeSpent> all =
        results.points().stream()
            .filter(Point::valid)
            .flatMap(point -> TimeSpent.of(point).stream())
            .toList();
    timed =
        all.stream().filter(each -> each.point().load() == all.getLast().point().load()).toList();
  }

  /** For the answer: of the whole load or, if that shows no loser, of the first route that does. */
  Optional<Sentence> whySlow() {
    return routes().stream()
        .flatMap(route -> whySlow(route).stream())
        .findFirst()
        .map(words -> Sentence.at(level(), words));
  }

  /** Empty if no service timed its requests. */
  List<Block> blocks() {
    if (timed.isEmpty()) {
      return List.of();
    }
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Text(
            "The mean request at %s, failed ones included. A wait for the backend lasts until the service has read the reply. Time outside the service's code is what clients saw beyond the rest: the network, a busy event loop that had yet to read the request, slow reading, and a client's own retries."
                .formatted(Words.level(results.experiment().load(), level()))));
    for (String route : routes().stream().limit(MOST_ROUTES_DRAWN).toList()) {
      if (routes().size() > 1) {
        blocks.add(new Block.Heading(route.equals(Route.ALL) ? "All routes" : "Route " + route));
      }
      blocks.add(
          new StackedBars(
              PARTS.stream().map(Part::words).toList(),
              onRoute(route).stream().map(TimeSection::bar).toList()));
      whySlow(route).ifPresent(words -> blocks.add(new Block.Text(Words.capitalised(words))));
    }
    blocks.add(
        new Block.Folded(
            "The parts at every level",
            List.of(Tables.figures(results, results.points(), FIGURES))));
    return blocks;
  }

  private Optional<String> whySlow(String route) {
    Comparator<TimeSpent> byTotal = Comparator.comparingDouble(TimeSpent::total);
    // A service that is quick by failing sets no standard.
    Optional<TimeSpent> quickest =
        onRoute(route).stream().filter(each -> !FailedRequests.heavy(each.point())).min(byTotal);
    return quickest.flatMap(
        winner ->
            onRoute(route).stream()
                .max(byTotal)
                .filter(loser -> clearlySlower(loser, winner))
                .map(loser -> explain(loser, winner)));
  }

  private static boolean clearlySlower(TimeSpent loser, TimeSpent winner) {
    return Collections.min(loser.seenByClients())
        > CLEARLY_SLOWER * Collections.max(winner.seenByClients()) + LEAST_GAP_MILLIS;
  }

  private String explain(TimeSpent loser, TimeSpent winner) {
    Part most =
        Collections.max(
            PARTS,
            Comparator.comparingDouble(
                part -> part.millis.applyAsDouble(loser) - part.millis.applyAsDouble(winner)));
    boolean busy =
        loser.point().measurement().observations().stream()
            .anyMatch(
                trial ->
                    trial.level().service().busyShare().orElse(0) > Saturation.NEARLY_FULL_CPU);
    return "the mean request%s took longest in %s: %s%s, against %s in %s. The largest difference is the time spent %s: %s against %s.%s"
        .formatted(
            Words.onRoute(loser.point().route()),
            loser.point().service(),
            Numbers.millis(loser.total()),
            loser.outlastsItsClients() ? " (with the time after clients had given up)" : "",
            Numbers.millis(winner.total()),
            winner.point().service(),
            most.words,
            Numbers.millis(most.millis.applyAsDouble(loser)),
            Numbers.millis(most.millis.applyAsDouble(winner)),
            most.equals(BACKEND) && (busy || results.experiment().load().cold())
                ? " Its CPU was %s, so that includes its own time to send the call and read the reply."
                    .formatted(busy ? "nearly full" : "running cold code")
                : "");
  }

  private static StackedBars.Bar bar(TimeSpent spent) {
    Point point = spent.point();
    return new StackedBars.Bar(
        point.service()
            + (FailedRequests.heavy(point)
                ? " (%s failed)".formatted(Numbers.percent(point.failureShare()))
                : ""),
        PARTS.stream().map(part -> part.millis.applyAsDouble(spent)).toList());
  }

  private static Part part(Activity activity) {
    String words =
        switch (activity) {
          case THREAD -> "waiting for a thread";
          case CONNECTION -> "waiting for a connection";
          case LIMIT -> "waiting for a limit or lock";
          case BACKEND -> "waiting for the backend";
          case PAUSE -> "in waits and backoffs";
          case CPU -> "on CPU";
        };
    return new Part(words, spent -> spent.in(activity));
  }

  private List<TimeSpent> onRoute(String route) {
    return timed.stream().filter(each -> each.point().route().equals(route)).toList();
  }

  private List<String> routes() {
    return timed.stream().map(each -> each.point().route()).distinct().toList();
  }

  private double level() {
    return timed.getFirst().point().load();
  }
}

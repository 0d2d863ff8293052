package dev.asyncbench.experiment;

import dev.asyncbench.input.Mistakes;
import dev.asyncbench.input.NumberText;
import dev.asyncbench.input.Suggestions;
import dev.asyncbench.input.UserText;
import dev.asyncbench.workload.Route;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one item of {@code expect:}, or anything of the same shape. */
public final class ExpectationReader {
  static final List<String> KEYS =
      List.of("metric", "of", "over", "at", "route", "above", "below", "max_failures");

  private ExpectationReader() {}

  /**
   * Empty if the node is absent or mistaken; mistakes go to its document.
   *
   * @param experiment supplies the services, levels and routes that may be named
   * @param otherKeys keys beside the expectation's own that the caller reads itself
   */
  public static Optional<Expectation> read(Node node, Experiment experiment, String... otherKeys) {
    Mistakes mistakes = node.document().mistakes();
    int before = mistakes.count();
    node.allow(Stream.concat(KEYS.stream(), Stream.of(otherKeys)).toList());
    Optional<Figure> metric = figure(node.required("metric", "p99"), experiment.load());
    metric.ifPresent(figure -> requireMeasurable(node.get("metric"), figure, experiment));
    Optional<String> of = service(node.required("of", "netty"), experiment);
    Optional<String> over = service(node.get("over"), experiment);
    if (of.isPresent() && of.equals(over)) {
      node.get("over").mistake("a service over itself is always 1. Name another service.");
    }
    Double at = level(node.get("at"), experiment.load().levels());
    String route = node.get("route").text().orElse(Route.ALL);
    Stream.concat(of.stream(), over.stream())
        .forEach(name -> requireRoute(node.get("route"), route, experiment.service(name)));
    Optional<Figure.Unit> unit =
        metric.map(figure -> node.mentions("over") ? Figure.Unit.RATIO : figure.unit());
    Double above = unit.flatMap(known -> bound(node.get("above"), known)).orElse(null);
    Double below = unit.flatMap(known -> bound(node.get("below"), known)).orElse(null);
    if (node.isMapping() && !node.mentions("above") && !node.mentions("below")) {
      node.mistake("there is no bound. Add 'above', 'below' or both.");
    } else if (above != null && below != null && above >= below) {
      node.mistake("nothing can be both above and below these bounds. Make 'above' the lower one.");
    }
    double maxFailures = node.get("max_failures").share().orElse(Expectation.DEFAULT_MAX_FAILURES);
    if (mistakes.count() > before || metric.isEmpty() || of.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Expectation(
            metric.get(), of.get(), over.orElse(null), at, route, above, below, maxFailures));
  }

  static Optional<Figure> figure(Node node, Load load) {
    Optional<Figure> figure = node.choice(List.of(Figure.values()), Figure::key);
    if (figure.equals(Optional.of(Figure.SLOW_SHARE)) && load.slow() == null) {
      node.mistake("nothing says what is slow. Set load.slow, as in slow: 500ms.");
    }
    return figure;
  }

  /** Refuses a bound on recovery where there is nothing to recover from, or no time to. */
  public static void requireMeasurable(Node metric, Figure figure, Experiment experiment) {
    if (figure != Figure.RECOVERY || experiment.load().levels().isEmpty()) {
      return;
    }
    List<Event> events = Event.in(experiment);
    if (events.isEmpty()) {
      metric.mistake("there is nothing to recover from. Add load.surges, or a backend's faults.");
    } else if (Event.lastEnd(events) + 1 > experiment.load().duration().toNanos() / 1e9) {
      metric.mistake(
          "the last surge or fault leaves under a second of the window in which to recover. Raise load.duration.");
    }
  }

  /** A value in a figure's own unit: a duration for milliseconds, 5% for a share, and so on. */
  public static Optional<Double> bound(Node node, Figure.Unit unit) {
    return node.parsed(
        text -> {
          boolean hasUnit = text.matches(".*\\p{L}\\h*");
          double bound =
              switch (unit) {
                case MILLIS -> Durations.parse(text).toNanos() / 1e6;
                case SECONDS -> Durations.parse(text).toNanos() / 1e9;
                case SHARE -> NumberText.share(text);
                case MEGABYTES ->
                    hasUnit ? NumberText.bytes(text) / (1 << 20) : NumberText.decimal(text);
                case MICROS_PER_REQUEST ->
                    hasUnit ? Durations.parse(text).toNanos() / 1e3 : NumberText.decimal(text);
                case RATIO -> ratio(text, hasUnit);
                case COUNT, RPS, NUMBER -> NumberText.decimal(text);
              };
          if (bound < 0) {
            throw new BadInput("no figure is negative. Give a bound of 0 or more.");
          }
          return bound;
        });
  }

  private static double ratio(String text, boolean hasUnit) {
    if (hasUnit || text.contains("%")) {
      throw new BadInput(
          UserText.quote(text)
              + " has a unit, but this bound is on a ratio. Write a plain number, such as 1.3.");
    }
    return NumberText.decimal(text);
  }

  private static Optional<String> service(Node node, Experiment experiment) {
    List<String> names = experiment.services().stream().map(Service::name).toList();
    Optional<String> name = node.text();
    if (name.isPresent() && !names.isEmpty() && !names.contains(name.get())) {
      dangling(
          node,
          "there is no service %s. %s"
              .formatted(UserText.quote(name.get()), Suggestions.suggest(name.get(), names)));
    }
    return name.filter(names::contains);
  }

  private static @Nullable Double level(Node node, List<Double> levels) {
    Double at = node.number().orElse(null);
    if (at != null && !levels.isEmpty() && !levels.contains(at)) {
      dangling(
          node,
          "%s is not a level of the load. Use one of: %s."
              .formatted(
                  NumberText.plain(at),
                  UserText.list(levels.stream().map(NumberText::plain).toList())));
    }
    return at;
  }

  private static void requireRoute(Node node, String route, Service service) {
    List<String> names =
        Stream.concat(Stream.of(Route.ALL), service.routes().stream().map(Route::name)).toList();
    if (!names.contains(route)) {
      dangling(
          node,
          "%s has no route %s. %s"
              .formatted(
                  UserText.quote(service.name()),
                  UserText.quote(route),
                  Suggestions.suggest(route, names)));
    }
  }

  private static void dangling(Node node, String message) {
    node.mistake(
        node.document().overridden()
            ? message + " If --set changed that, drop the expectations with --set expect=[]"
            : message);
  }
}

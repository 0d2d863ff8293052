package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.workload.Route;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The analysis of a run.
 *
 * @param points by level, then service in the experiment's order, then route with {@code all} first
 * @param attempts every trial, in the order that they ran
 */
public record Results(StoredRun run, List<Point> points, List<Attempt> attempts) {
  /** The version of the layout of {@code results.json}. */
  public static final int FORMAT = 1;

  /** The figures that are set against the baseline's. */
  public static final List<Figure> COMPARED =
      List.of(
          Figure.THROUGHPUT,
          Figure.FAILURE_SHARE,
          Figure.P50,
          Figure.P90,
          Figure.P99,
          Figure.THREADS_PEAK,
          Figure.RSS,
          Figure.CPU,
          Figure.RECOVERY,
          Figure.CALLS_PER_REQUEST);

  public Experiment experiment() {
    return run.experiment();
  }

  public boolean allValid() {
    return points.stream().allMatch(Point::valid);
  }

  /** True too for a quick run, which skips them. */
  public boolean expectationsHold() {
    return decisions().stream().allMatch(decision -> decision.outcome() == Outcome.HOLDS);
  }

  /** Whether every service went through every level in every repeat that was called for. */
  public boolean complete() {
    int whole = wholeRepeats();
    return whole >= experiment().repeats()
        || (totals().stream().allMatch(point -> point.trials() == whole)
            && Narrowing.of(this).filter(Narrowing::over).isPresent());
  }

  /** How many trials every service has at every level. */
  public int wholeRepeats() {
    return experiment().services().stream()
        .flatMap(
            service ->
                experiment().load().levels().stream().map(load -> point(service.name(), load)))
        .mapToInt(point -> point.map(Point::trials).orElse(0))
        .min()
        .orElse(0);
  }

  /** The levels that have data, ascending. */
  public List<Double> levels() {
    return points.stream().map(Point::load).distinct().toList();
  }

  /** The points of all routes together. */
  public List<Point> totals() {
    return points.stream().filter(point -> point.route().equals(Route.ALL)).toList();
  }

  /** One service's, from its lowest level. */
  public List<Point> totalsOf(String service) {
    return totals().stream().filter(point -> point.service().equals(service)).toList();
  }

  /** The named routes of a total; none if its service has only one. */
  public List<Point> routesOf(Point total) {
    return points.stream()
        .filter(point -> point.service().equals(total.service()) && point.load() == total.load())
        .filter(point -> !point.route().equals(Route.ALL))
        .toList();
  }

  /** The total of all routes. */
  public Optional<Point> point(String service, double load) {
    return point(service, load, Route.ALL);
  }

  /** The name of a service's only route finds its total. */
  public Optional<Point> point(String service, double load, String route) {
    boolean only =
        experiment().services().stream()
            .filter(each -> each.name().equals(service) && each.routes().size() == 1)
            .anyMatch(each -> each.routes().getFirst().name().equals(route));
    String wanted = only ? Route.ALL : route;
    return points.stream()
        .filter(point -> point.service().equals(service) && point.load() == load)
        .filter(point -> point.route().equals(wanted))
        .findFirst();
  }

  /** The point, if it was measured and is valid. */
  public Optional<Point.Valid> valid(String service, double load, String route) {
    return point(service, load, route).filter(Point::valid).map(Point.Valid.class::cast);
  }

  /** A point's figure against the baseline's at the same level and route, if both are valid. */
  public Optional<Comparison> toBaseline(Point point, Figure figure) {
    String baseline = experiment().baseline().name();
    if (!(point instanceof Point.Valid valid) || point.service().equals(baseline)) {
      return Optional.empty();
    }
    return valid(baseline, point.load(), point.route())
        .flatMap(reference -> Yardstick.of(run).compare(valid, reference, figure));
  }

  /**
   * A figure of each valid one of the points, against every other service's at the same level and
   * route.
   */
  public List<Comparison> pairwise(List<Point> some, Figure figure) {
    Yardstick yardstick = Yardstick.of(run);
    List<Comparison> all = new ArrayList<>();
    some.stream()
        .filter(Point::valid)
        .map(Point.Valid.class::cast)
        .collect(
            Collectors.groupingBy(
                point -> List.of(point.load(), point.route()),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .forEach(
            alike -> {
              for (Point.Valid point : alike) {
                alike.stream()
                    .filter(other -> !other.service().equals(point.service()))
                    .forEach(other -> yardstick.compare(point, other, figure).ifPresent(all::add));
              }
            });
    return all;
  }

  /** The CPUs that a service was really given, since a report may be made on another machine. */
  public OptionalInt cpusOf(String service) {
    return run.trials().stream()
        .filter(trial -> trial.service().equals(service))
        .flatMap(trial -> trial.levels().stream())
        .map(LevelData::service)
        .flatMap(role -> Stream.of(role.before(), role.opened(), role.closed()))
        .flatMapToDouble(readings -> readings.get(ProcessMeters.CPU_COUNT).stream())
        .mapToInt(cpus -> (int) cpus)
        .findFirst();
  }

  public List<Comparison> comparisons() {
    return points.stream()
        .flatMap(point -> COMPARED.stream().flatMap(figure -> toBaseline(point, figure).stream()))
        .toList();
  }

  /** The experiment's expectations, each at every level that it names; none for a quick run. */
  public List<Decision> decisions() {
    return run.environment().quick()
        ? List.of()
        : experiment().expectations().stream().flatMap(each -> decide(each).stream()).toList();
  }

  /** Any expectation, at its level or else at each of the experiment's. */
  public List<Decision> decide(Expectation expectation) {
    Double at = expectation.at();
    List<Double> levels = at == null ? experiment().load().levels() : List.of(at);
    return levels.stream().map(load -> decideAt(expectation, load)).toList();
  }

  private Decision decideAt(Expectation expectation, double load) {
    String over = expectation.over();
    Point point = point(expectation.of(), load, expectation.route()).orElse(null);
    Point divisor = over == null ? null : point(over, load, expectation.route()).orElse(null);
    return point == null || (over != null && divisor == null)
        ? Decision.from(expectation, load, Judge.Result.NOT_MEASURED)
        : Decision.of(expectation, point, divisor);
  }
}

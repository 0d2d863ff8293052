package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.workload.Route;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Whether the choice among some services matters to their clients at one level. Each is compared
 * with every other.
 *
 * @param totals the point of each of them that has one
 * @param clearest for {@code DIFFER}, the weightiest clear difference, with the worse service first
 */
public record Contrast(double level, Kind kind, List<Point> totals, Optional<Comparison> clearest) {
  /** What a client can notice, the weightiest first. */
  public static final List<Figure> NOTICED =
      List.of(
          Figure.THROUGHPUT,
          Figure.FAILURE_SHARE,
          Figure.P50,
          Figure.P99,
          Figure.P90,
          Figure.RECOVERY);

  /** What the level shows. All from {@code ALONE} on are of services that all cope. */
  public enum Kind {
    /** Some cope, and others give out. */
    SPLIT,
    NONE_COPES,
    /** A point is missing, invalid or undecided, and the rest show no split. */
    IN_DOUBT,
    /** There is only one. */
    ALONE,
    DIFFER,
    /** Median latency, and in a closed loop throughput, is within the margin or the noise floor. */
    SAME,
    /** The intervals are too wide to show a difference, or to rule one out. */
    UNCLEAR,
    /** There are too few trials. */
    UNJUDGED;

    public boolean choiceMatters() {
      return this == SPLIT || this == DIFFER;
    }

    public String key() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** Among all of a run's services. */
  public static Contrast at(Results results, double level) {
    return among(
        results.experiment().services().stream().map(Service::name).toList(), results, level);
  }

  /**
   * The level that says most about the choice: the highest split, the first that none carries, the
   * highest difference, or else the highest.
   */
  public static Contrast mostTelling(Results results) {
    List<Contrast> levels = results.levels().stream().map(level -> at(results, level)).toList();
    return Stream.of(
            levels.reversed().stream().filter(each -> each.kind == Kind.SPLIT),
            levels.stream().filter(each -> each.kind == Kind.NONE_COPES),
            levels.reversed().stream().filter(each -> each.kind == Kind.DIFFER))
        .flatMap(Function.identity())
        .findFirst()
        .orElse(levels.getLast());
  }

  public static Contrast among(List<String> services, Results results, double level) {
    List<Point> totals =
        services.stream().flatMap(name -> results.point(name, level).stream()).toList();
    long coping =
        totals.stream().filter(point -> point.health().state() == Health.State.COPES).count();
    long gaveOut = totals.stream().filter(point -> point.health().state().gaveOut()).count();
    if (coping < services.size() || coping == 1) {
      Kind kind =
          coping == services.size()
              ? Kind.ALONE
              : gaveOut == services.size()
                  ? Kind.NONE_COPES
                  : coping > 0 && gaveOut > 0 ? Kind.SPLIT : Kind.IN_DOUBT;
      return new Contrast(level, kind, totals, Optional.empty());
    }
    List<Point> points =
        results.points().stream()
            .filter(point -> point.load() == level && services.contains(point.service()))
            .toList();
    Optional<Comparison> clearest =
        NOTICED.stream()
            .flatMap(
                figure ->
                    results.pairwise(points, figure).stream()
                        .filter(Comparison::clearlyWorse)
                        .max(Contrast::byWeight)
                        .stream())
            .findFirst();
    return new Contrast(
        level, clearest.isPresent() ? Kind.DIFFER : tie(results, totals, points), totals, clearest);
  }

  /** The weightiest figure by which the better of those two is clearly the worse. */
  public Optional<Comparison> counterpoint(Results results) {
    return clearest.flatMap(
        found ->
            NOTICED.stream()
                .flatMap(
                    figure ->
                        Yardstick.of(results.run())
                            .compare(
                                /* point= */ found.reference(),
                                /* reference= */ found.point(),
                                figure)
                            .stream())
                .filter(Comparison::clearlyWorse)
                .findFirst());
  }

  /** The points that are in this state. */
  public List<Point> that(Predicate<Health.State> state) {
    return totals.stream().filter(point -> state.test(point.health().state())).toList();
  }

  /** The services that are in this state. */
  public List<String> namesThat(Predicate<Health.State> state) {
    return that(state).stream().map(Point::service).toList();
  }

  private static Kind tie(Results results, List<Point> totals, List<Point> points) {
    if (totals.stream().anyMatch(point -> point.trials() < Estimate.FEWEST_TRIALS)) {
      return Kind.UNJUDGED;
    }
    List<Comparison> medians = results.pairwise(points, Figure.P50);
    long pairs = medians.stream().filter(each -> each.point().route().equals(Route.ALL)).count();
    // In an open loop, services that keep up all deliver what they are offered.
    List<Comparison> rates =
        results.experiment().load().openLoop()
            ? List.of()
            : results.pairwise(totals, Figure.THROUGHPUT);
    return pairs == totals.size() * (totals.size() - 1L)
            && Stream.concat(medians.stream(), rates.stream())
                .allMatch(each -> each.difference() == Difference.WITHIN_MARGIN)
        ? Kind.SAME
        : Kind.UNCLEAR;
  }

  /** A total outweighs a route, and a wide gap a narrow one. */
  private static int byWeight(Comparison one, Comparison other) {
    return Comparator.comparing((Comparison each) -> each.point().route().equals(Route.ALL))
        .thenComparingDouble(each -> Math.abs(Math.log(each.ratio().value())))
        .compare(one, other);
  }
}

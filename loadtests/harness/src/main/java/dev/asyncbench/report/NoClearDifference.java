package dev.asyncbench.report;

import dev.asyncbench.analysis.Comparison;
import dev.asyncbench.analysis.Difference;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The levels at which no service clearly differs from the baseline, and how much that shows. */
final class NoClearDifference {
  private static final List<Figure> TOLD = List.of(Figure.THROUGHPUT, Figure.P50, Figure.P99);

  private final Results results;
  private final List<String> others;
  private final List<Double> levels;

  NoClearDifference(Results results) {
    this.results = results;
    this.others = results.experiment().services().stream().skip(1).map(Service::name).toList();
    this.levels = results.levels().stream().filter(this::tied).toList();
  }

  boolean at(double level) {
    return levels.contains(level);
  }

  /** Levels with the same findings share a sentence. */
  List<Sentence> sentences() {
    Map<Map<Figure, Tie>, List<Double>> alike = new LinkedHashMap<>();
    levels.forEach(
        level -> alike.computeIfAbsent(findings(level), _ -> new ArrayList<>()).add(level));
    List<Sentence> sentences = new ArrayList<>();
    if (sameEverywhere(Figure.THROUGHPUT) && sameEverywhere(Figure.P50) && hardlyAnyFailed()) {
      sentences.add(
          Sentence.of(
              sameEverywhere(Figure.P90) && sameEverywhere(Figure.P99)
                  ? "To a client, it makes no difference at this load."
                  : "To a typical request, it makes no difference at this load."));
    }
    alike.forEach((findings, where) -> sentences.add(sentence(where, findings)));
    return sentences;
  }

  private Sentence sentence(List<Double> where, Map<Figure, Tie> findings) {
    List<String> clauses = new ArrayList<>();
    for (Tie finding : Tie.values()) {
      List<String> figures =
          TOLD.stream().filter(each -> finding == findings.get(each)).map(Figure::label).toList();
      if (!figures.isEmpty()) {
        clauses.add(
            Words.list(figures) + (figures.size() == 1 ? " is " : " are ") + finding.words());
      }
    }
    double failed =
        where.stream().flatMap(this::points).mapToDouble(Point::failureShare).max().orElse(0);
    return Sentence.at(
        where,
        "comparing %s with %s: %s.%s"
            .formatted(
                Words.list(others),
                results.experiment().baseline().name(),
                String.join("; ", clauses),
                failed == 0
                    ? ""
                    : " Up to %s of requests failed.".formatted(Numbers.percent(failed))));
  }

  private Map<Figure, Tie> findings(double level) {
    Map<Figure, Tie> findings = new EnumMap<>(Figure.class);
    TOLD.forEach(figure -> finding(level, figure).ifPresent(each -> findings.put(figure, each)));
    return findings;
  }

  /** The weakest on any route of any service; empty unless every service's total has a verdict. */
  private Optional<Tie> finding(double level, Figure figure) {
    if (!others.stream().allMatch(service -> judged(service, level, figure))) {
      return Optional.empty();
    }
    return points(level)
        .flatMap(point -> results.toBaseline(point, figure).stream())
        .map(Tie::of)
        .max(Comparator.naturalOrder());
  }

  private boolean sameEverywhere(Figure figure) {
    return results.complete()
        && levels.equals(results.levels())
        && levels.stream().allMatch(level -> finding(level, figure).equals(Optional.of(Tie.SAME)));
  }

  private boolean hardlyAnyFailed() {
    return results.points().stream()
        .allMatch(point -> point.failureShare() <= Expectation.DEFAULT_MAX_FAILURES);
  }

  private boolean tied(double level) {
    return !others.isEmpty()
        && points(level).allMatch(point -> Words.marks(point).isEmpty())
        && others.stream().allMatch(service -> judged(service, level, Figure.P50))
        && points(level).allMatch(point -> ClearDifferences.headline(results, point).isEmpty());
  }

  private boolean judged(String service, double level, Figure figure) {
    return results
        .point(service, level)
        .flatMap(point -> results.toBaseline(point, figure))
        .map(Comparison::difference)
        .filter(each -> each == Difference.WITHIN_MARGIN || each == Difference.UNCLEAR)
        .isPresent();
  }

  private Stream<Point> points(double level) {
    return results.points().stream().filter(point -> point.load() == level);
  }
}

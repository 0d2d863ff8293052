package dev.asyncbench.report;

import dev.asyncbench.analysis.Comparison;
import dev.asyncbench.analysis.Contrast;
import dev.asyncbench.analysis.Health;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.Saving;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The candidates against each other, where the baseline is no use as a yardstick. */
final class RivalWords {
  /** Each pair of them is a row. */
  private static final int MOST_IN_A_TABLE = 8;

  private RivalWords() {}

  /** For a level at which some give out and several cope. */
  static Optional<Sentence> of(Results results, Contrast all) {
    List<Point> coping = all.that(Health.State.COPES::equals);
    if (all.kind() != Contrast.Kind.SPLIT || coping.size() < 2) {
      return Optional.empty();
    }
    List<String> names = coping.stream().map(Point::service).toList();
    Contrast among = Contrast.among(names, results, all.level());
    Optional<String> finding =
        switch (among.kind()) {
          case DIFFER -> Optional.of(Headline.difference(results, among));
          case SAME -> Optional.of("none is clearly better for its clients");
          case UNCLEAR ->
              Optional.of("the run is too uncertain to show that one is better for its clients");
          default -> Optional.empty();
        };
    return finding.map(
        words ->
            Sentence.at(
                all.level(),
                "comparing %s with each other: %s.%s"
                    .formatted(Words.list(names), words, cheapest(results, coping))));
  }

  /** Only a candidate that is cheaper than every other is named. */
  private static String cheapest(Results results, List<Point> all) {
    Experiment experiment = results.experiment();
    List<Point> coping =
        all.stream()
            .filter(point -> experiment.candidates().contains(experiment.service(point.service())))
            .toList();
    if (coping.size() < 2) {
      return "";
    }
    for (Point point : coping) {
      List<Saving> savings = Saving.among(results, point, coping);
      if (savings.size() == coping.size() - 1) {
        return " %s costs the least: %s."
            .formatted(point.service(), RecommendationWords.savings(results.experiment(), savings));
      }
    }
    return " None is clearly the cheapest.";
  }

  /**
   * Each later candidate over each earlier one, at every level, by the figures that are compared.
   */
  static List<Comparison> comparisons(Results results) {
    List<String> names =
        results.experiment().services().stream()
            .skip(1)
            .limit(MOST_IN_A_TABLE)
            .map(Service::name)
            .toList();
    List<Point> totals =
        results.totals().stream().filter(point -> names.contains(point.service())).toList();
    return Results.COMPARED.stream()
        .flatMap(figure -> results.pairwise(totals, figure).stream())
        .filter(
            each ->
                names.indexOf(each.point().service()) > names.indexOf(each.reference().service()))
        .sorted(Comparator.comparingDouble(each -> each.point().load()))
        .toList();
  }

  static Table table(Results results) {
    List<Comparison> all = comparisons(results);
    List<Figure> figures =
        all.stream()
            .map(Comparison::figure)
            .distinct()
            .sorted(Comparator.comparingInt(Results.COMPARED::indexOf))
            .toList();
    List<Table.Column> columns = new ArrayList<>(Tables.placeColumns(results));
    figures.forEach(figure -> columns.add(Table.Column.number(figure.heading())));
    List<List<Table.Cell>> rows = new ArrayList<>();
    all.stream()
        .collect(
            Collectors.groupingBy(
                each ->
                    List.of(
                        each.point().service() + " over " + each.reference().service(),
                        Numbers.plain(each.point().load())),
                LinkedHashMap::new,
                Collectors.toList()))
        .forEach(
            (place, pair) ->
                rows.add(
                    Stream.concat(
                            place.stream().map(Table.Cell::of),
                            figures.stream()
                                .map(
                                    figure ->
                                        pair.stream()
                                            .filter(each -> each.figure() == figure)
                                            .findFirst()
                                            .map(
                                                each ->
                                                    Tables.ratio(results.experiment().load(), each))
                                            .orElse(Table.Cell.of(Numbers.NOT_MEASURED))))
                        .toList()));
    return new Table(columns, rows);
  }
}

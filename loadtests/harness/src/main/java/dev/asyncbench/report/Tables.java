package dev.asyncbench.report;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Comparison;
import dev.asyncbench.analysis.Difference;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.FailedRequests;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.report.Table.Cell;
import dev.asyncbench.report.Table.Column;
import dev.asyncbench.workload.Route;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables of a run's report. Each cell's interval is its note. */
public final class Tables {
  private Tables() {}

  /** A row for each of the points, and a column for each figure that one of them has. */
  public static Table figures(Results results, List<Point> points, List<Figure> wanted) {
    List<Figure> figures =
        wanted.stream()
            .filter(
                figure ->
                    points.stream()
                        .anyMatch(point -> WithheldFigure.measuredOrWithheld(point, figure)))
            .toList();
    return table(results, points, figures, Tables::figure);
  }

  public static Table expectations(Results results) {
    Load load = results.experiment().load();
    return new Table(
        List.of(
            Column.text("Outcome"),
            Column.text("Expected"),
            Column.text("Measured (95% interval)")),
        results.decisions().stream()
            .map(
                each ->
                    List.of(
                        Cell.of(DecisionWords.outcome(each.outcome()), Tone.of(each.outcome())),
                        Cell.of(DecisionWords.expected(load, each)),
                        Cell.of(DecisionWords.found(each))))
            .toList());
  }

  public static Table troubles(List<Trouble> troubles) {
    return new Table(
        List.of(
            Column.text("Problem"),
            Column.text("Trial"),
            Column.text("Seen"),
            Column.text("What to change")),
        troubles.stream()
            .map(
                each ->
                    List.of(
                        Cell.of(
                            each.problem().kind().key(), each.counted() ? Tone.BAD : Tone.PLAIN),
                        Cell.of(
                            each.place(),
                            each.counted() ? "counted" : "replaced by the next attempt"),
                        Cell.of(each.problem().seen(), "likely cause: " + each.problem().cause()),
                        Cell.of(each.problem().fix())))
            .toList());
  }

  static Table ratios(Results results) {
    String baseline = results.experiment().baseline().name();
    List<Point> points =
        results.points().stream().filter(point -> !point.service().equals(baseline)).toList();
    List<Comparison> all = results.comparisons();
    List<Figure> figures =
        Results.COMPARED.stream()
            .filter(figure -> all.stream().anyMatch(each -> each.figure() == figure))
            .toList();
    return table(
        results,
        points,
        figures,
        (point, figure) ->
            results
                .toBaseline(point, figure)
                .map(each -> ratio(results.experiment().load(), each))
                .orElse(Cell.of(Numbers.NOT_MEASURED)));
  }

  static Table theory(Results results) {
    var predictions = new Predictions(results);
    List<Column> columns = new ArrayList<>(placeColumns(results));
    Stream.of(
            "Critical path",
            "Median",
            "In flight by Little's law",
            "Mean in flight",
            "Ceiling",
            "Throughput")
        .map(Column::number)
        .forEach(columns::add);
    List<List<Cell>> rows = new ArrayList<>();
    for (Point point : results.points()) {
      var theory = predictions.of(point.service());
      if (theory.criticalPath().isEmpty()) {
        continue;
      }
      List<Cell> row = new ArrayList<>(place(point));
      row.add(
          Cell.of(
              predictions
                  .criticalPath(point.service(), point.route())
                  .map(path -> Numbers.millis(path.toNanos() / 1e6))
                  .orElse(Numbers.NOT_MEASURED)));
      row.add(
          FailedRequests.distort(point, Figure.P50)
              ? figure(point, Figure.P50)
              : Cell.of(Words.figure(point, Figure.P50)));
      row.addAll(
          point.route().equals(Route.ALL)
              ? ofWholeService(point, predictions)
              : Collections.nCopies(3, Cell.of(Numbers.NOT_MEASURED)));
      row.add(Cell.of(Words.figure(point, Figure.THROUGHPUT)));
      rows.add(row);
    }
    return new Table(columns, rows);
  }

  private static List<Cell> ofWholeService(Point point, Predictions predictions) {
    return List.of(
        count(predictions.of(point.service()).inFlight(point.load())),
        count(
            point.measurement().observations().stream()
                .flatMapToDouble(each -> each.level().sampled(Meters.IN_FLIGHT))
                .average()),
        predictions
            .ceiling(point.service())
            .map(each -> Cell.of(Numbers.of(Figure.Unit.RPS, each.rate()), each.explanation()))
            .orElse(Cell.of("none set")));
  }

  /** Names and values, sorted by name. */
  public static Table facts(String title, Map<String, String> facts) {
    return new Table(
        List.of(Column.text(title), Column.text("Value")),
        new TreeMap<>(facts)
            .entrySet().stream()
                .map(fact -> List.of(Cell.of(fact.getKey()), Cell.of(fact.getValue())))
                .toList());
  }

  private static Table table(
      Results results,
      List<Point> points,
      List<Figure> figures,
      BiFunction<Point, Figure, Cell> cell) {
    List<Column> columns = new ArrayList<>(placeColumns(results));
    figures.forEach(figure -> columns.add(Column.number(figure.heading())));
    return new Table(
        columns,
        points.stream()
            .map(
                point ->
                    Stream.concat(
                            place(point).stream(),
                            figures.stream().map(figure -> cell.apply(point, figure)))
                        .toList())
            .toList());
  }

  static List<Column> placeColumns(Results results) {
    return List.of(
        Column.text("Service"),
        Column.number(results.experiment().load().openLoop() ? "Rate" : "Users"));
  }

  static List<Cell> place(Point point) {
    return List.of(
        new Cell(
            point.service() + Words.onRoute(point.route()),
            String.join("; ", Words.marks(point)),
            Tone.of(point)),
        Cell.of(Numbers.plain(point.load())));
  }

  static Cell figure(Point point, Figure figure) {
    String text = Words.figure(point, figure);
    Optional<WithheldFigure> withheld = WithheldFigure.of(point, figure);
    Estimate estimate = point.estimate(figure).orElse(null);
    if (estimate == null) {
      return Cell.of(text, withheld.map(each -> each.problem().kind().key()).orElse(""));
    }
    if (FailedRequests.distort(point, figure)) {
      return new Cell(
          text, "but " + Numbers.percent(point.failureShare()) + " failed", Tone.WARNING);
    }
    if (figure == Figure.FAILED) {
      return Cell.of(text, FailureWords.causes(point));
    }
    boolean bare = figure.isTally() || Words.grows(point, figure);
    return Cell.of(
        text,
        notes(
            bare ? "" : Numbers.interval(figure.unit(), estimate),
            withheld.map(each -> each.note(point)).orElse("")));
  }

  static Cell ratio(Load load, Comparison comparison) {
    String verdict = ComparisonWords.verdict(comparison);
    if (comparison.difference() == Difference.NOT_COMPARABLE) {
      return Cell.of(
          verdict,
          comparison.point().failureShare() + comparison.reference().failureShare() > 0
              ? "requests failed"
              : "trouble in other windows");
    }
    String value = ComparisonWords.ratio(load, comparison);
    String interval = Numbers.interval(Figure.Unit.RATIO, comparison.ratio());
    if (ComparisonWords.boundFromLoad(load, comparison) != Bound.NONE) {
      interval = Numbers.times(comparison.ratio().value()) + " at this load, " + interval;
    }
    if (!comparison.difference().clear()) {
      return Cell.of(value, notes(interval, verdict));
    }
    boolean better =
        (comparison.difference() == Difference.HIGHER)
            == (comparison.figure().better() == Figure.Better.HIGHER);
    return new Cell(value, notes(interval, verdict), better ? Tone.GOOD : Tone.WARNING);
  }

  private static String notes(String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(", "));
  }

  private static Cell count(OptionalDouble value) {
    return Cell.of(value.isPresent() ? Numbers.digits(value.getAsDouble()) : Numbers.NOT_MEASURED);
  }
}

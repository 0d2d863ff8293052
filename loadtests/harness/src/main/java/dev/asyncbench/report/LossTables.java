package dev.asyncbench.report;

import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.report.Table.Cell;
import dev.asyncbench.report.Table.Column;
import dev.asyncbench.validity.Problem;
import java.util.ArrayList;
import java.util.List;

/** The tables of what a run lost: requests that failed, and figures that were withheld. */
final class LossTables {
  private LossTables() {}

  static Table failures(Results results) {
    List<Column> columns = new ArrayList<>(Tables.placeColumns(results));
    columns.addAll(
        List.of(Column.number("Failed"), Column.number("Resent"), Column.text("Causes")));
    List<List<Cell>> rows = new ArrayList<>();
    for (Point point : FailureWords.affected(results)) {
      List<Cell> row = new ArrayList<>(Tables.place(point));
      row.add(Cell.of(Words.figure(point, Figure.FAILURE_SHARE)));
      row.add(Cell.of(FailureWords.resent(point)));
      row.add(Cell.of(FailureWords.causes(point)));
      rows.add(row);
    }
    return new Table(columns, rows);
  }

  static Table withheld(Results results) {
    List<List<Cell>> rows = new ArrayList<>();
    for (Point point : results.points()) {
      for (WithheldFigure each : WithheldFigure.of(point)) {
        Problem problem = each.problem();
        rows.add(
            List.of(
                Cell.of(each.figure().label(), each.note(point)),
                Cell.of(Words.place(results.experiment().load(), point)),
                Cell.of(problem.kind().key() + ": " + problem.seen()),
                Cell.of(problem.fix())));
      }
    }
    return new Table(
        List.of(
            Column.text("Figure"),
            Column.text("Point"),
            Column.text("Problem"),
            Column.text("What to change")),
        rows);
  }
}

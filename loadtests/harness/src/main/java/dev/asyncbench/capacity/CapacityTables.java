package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.report.Table;
import dev.asyncbench.report.Table.Cell;
import dev.asyncbench.report.Table.Column;
import dev.asyncbench.report.Tone;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The tables of a search. */
final class CapacityTables {
  private static final List<Figure> SUMMARY =
      List.of(Figure.P99, Figure.THREADS_PEAK, Figure.RSS, Figure.LIVE_HEAP, Figure.CPU);
  private static final List<Figure> OF_A_PROBE =
      List.of(Figure.THROUGHPUT, Figure.P99, Figure.FAILURE_SHARE);

  private CapacityTables() {}

  static Table summary(Capacities results) {
    List<Column> columns =
        new ArrayList<>(
            List.of(Column.text("Service"), Column.number("Capacity"), Column.text("Confirmed")));
    SUMMARY.forEach(figure -> columns.add(Column.number(figure.shortHeading())));
    columns.add(Column.text("Limited by"));
    return new Table(columns, results.services().stream().map(CapacityTables::row).toList());
  }

  static Table probes(Capacity capacity) {
    List<List<Cell>> rows = new ArrayList<>();
    List<Probe> confirming =
        capacity.confirmation().map(each -> each.tries().probes()).orElse(List.of());
    for (Probe probe : capacity.probes()) {
      int repeat = probe.observation().trial().repeat();
      List<Cell> row = new ArrayList<>();
      row.add(Cell.of(confirming.contains(probe) ? "confirmation" : Integer.toString(repeat)));
      row.add(Cell.of(Numbers.of(Figure.Unit.RPS, probe.rate())));
      row.add(Cell.of(Numbers.duration(probe.observation().level().window())));
      OF_A_PROBE.forEach(figure -> row.add(cell(figure, probe.point().estimate(figure))));
      row.add(verdict(probe));
      rows.add(row);
    }
    List<Column> columns =
        new ArrayList<>(
            List.of(Column.number("Repeat"), Column.number("Rate"), Column.number("Window")));
    OF_A_PROBE.forEach(figure -> columns.add(Column.number(figure.shortHeading())));
    columns.add(Column.text("Verdict"));
    return new Table(columns, rows);
  }

  static Cell verdict(Probe probe) {
    Limit limit = probe.limit();
    if (limit == null) {
      return Cell.of("held", Tone.GOOD);
    }
    if (!probe.valid() && !probe.missedGoal()) {
      return new Cell(
          "invalid, " + probe.point().problems().getFirst().kind().key(), limit.seen(), Tone.BAD);
    }
    return new Cell(
        (probe.missedGoal() ? "missed, " : "") + limit.key(), limit.seen(), Tone.WARNING);
  }

  private static List<Cell> row(Capacity capacity) {
    List<Cell> row = new ArrayList<>(List.of(Cell.of(capacity.service().name())));
    row.add(
        capacity
            .rate()
            .map(rate -> Cell.of(CapacityWords.rate(rate), CapacityWords.interval(rate)))
            .orElse(Cell.of(capacity.holdsNothing() ? "none" : Numbers.NOT_MEASURED, Tone.BAD)));
    row.add(capacity.confirmed() ? Cell.of("yes") : Cell.of("no", Tone.WARNING));
    SUMMARY.forEach(figure -> row.add(cell(figure, capacity.there(figure))));
    row.add(
        Cell.of(
            capacity.limit().map(Limit::key).orElse("not searched"),
            capacity.atLeast() ? Tone.WARNING : Tone.PLAIN));
    return row;
  }

  private static Cell cell(Figure figure, Optional<Estimate> estimate) {
    return estimate
        .map(
            each ->
                Cell.of(Numbers.value(figure.unit(), each), Numbers.interval(figure.unit(), each)))
        .orElse(Cell.of(Numbers.NOT_MEASURED));
  }
}

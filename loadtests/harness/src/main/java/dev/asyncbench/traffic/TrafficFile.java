package dev.asyncbench.traffic;

import dev.asyncbench.input.DecimalMark;
import dev.asyncbench.input.Row;
import dev.asyncbench.input.RowSplitter;
import dev.asyncbench.input.TableFile;
import dev.asyncbench.input.TextFile;
import dev.asyncbench.input.UserText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table with a column of times and a column of rates.
 *
 * @param column which has the rates, if there are several
 */
public record TrafficFile(Path path, @Nullable String column, @Nullable DecimalMark decimal)
    implements TableFile {
  public static final int MOST_BYTES = 8 << 20;
  public static final int MOST_ROWS = 50_000;

  private static final String EXAMPLE =
      "Give each row a time and a rate, as in 2025-03-07 10:00:00,250 or 60,250.";

  /** Throws an {@code InputException} that names the line, the cause and the fix. */
  public Traffic read() {
    var splitter = new RowSplitter(TextFile.read(path, MOST_BYTES), this);
    List<Row> rows = rowsOf(splitter);
    List<Row> data = rows.subList(startOfData(rows), rows.size());
    if (data.isEmpty()) {
      throw mistake(
          rows.isEmpty() ? 0 : rows.getLast().line(),
          rows.stream().anyMatch(row -> row.cells().stream().anyMatch(RateCells::isRate))
              ? "the curve has no times. " + EXAMPLE
              : "there are no times with rates beside them. " + EXAMPLE);
    }
    Row header =
        data.size() == rows.size()
            ? new Row(0, List.of())
            : rows.get(rows.size() - data.size() - 1);
    var numbers = new ColumnNumbers(this, splitter.semicolons(), splitter.mayBeSplit());
    refuseSplitNumbers(header, data, splitter);
    TimeCells times = TimeCells.find(this, header, data);
    int rateColumn = rateColumn(header, data, times);
    List<Row> filled = data.stream().filter(row -> !RateCells.isGap(row.cell(rateColumn))).toList();
    if (filled.size() < 2) {
      throw mistake(data.getFirst().line(), "a curve needs two rows with a rate. " + EXAMPLE);
    }
    return inOrder(
        filled,
        times.seconds(filled, numbers),
        RateCells.read(this, filled, rateColumn, numbers),
        times.areNumbers());
  }

  @Override
  public boolean mayHaveOneColumn() {
    return false;
  }

  private List<Row> rowsOf(RowSplitter splitter) {
    List<Row> rows = new ArrayList<>();
    splitter.visit(
        row -> {
          if (rows.size() > MOST_ROWS) {
            throw mistake(
                row.line(),
                "the file is over the limit of %s rows. Export it with a longer step."
                    .formatted(MOST_ROWS));
          }
          // A heading may be a word such as 'count', but never has a number beside it.
          if (!row.isComment() && !(row.isSummary() && row.hasNumber())) {
            rows.add(row);
          }
          return true;
        });
    return rows;
  }

  /** A first row whose rate is missing or mistaken is still data, and not a title. */
  private static int startOfData(List<Row> rows) {
    int start = (int) rows.stream().takeWhile(row -> !looksLikeData(row)).count();
    while (start > 0
        && start < rows.size()
        && rows.get(start - 1).cells().size() == rows.get(start).cells().size()
        && TimeCells.isTime(rows.get(start - 1).cell(0))) {
      start--;
    }
    return start;
  }

  private static boolean looksLikeData(Row row) {
    List<String> cells = row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
    return cells.stream().anyMatch(TimeCells::isTime)
        && cells.stream().filter(cell -> TimeCells.isTime(cell) || RateCells.isRate(cell)).count()
            >= 2;
  }

  private int rateColumn(Row header, List<Row> data, TimeCells times) {
    int width = data.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    List<Integer> candidates =
        IntStream.range(0, width)
            .filter(index -> !times.columns().contains(index))
            .filter(index -> data.stream().anyMatch(row -> RateCells.isRate(row.cell(index))))
            .boxed()
            .toList();
    if (candidates.isEmpty()) {
      throw mistake(data.getFirst().line(), "there are times, but no column of rates. " + EXAMPLE);
    }
    List<Integer> chosen =
        candidates.stream()
            .filter(
                index ->
                    column == null
                        || column.strip().equalsIgnoreCase(header.cell(index))
                        || column.strip().equals(String.valueOf(index + 1)))
            .toList();
    if (chosen.size() == 1) {
      return chosen.getFirst();
    }
    List<String> names =
        candidates.stream()
            .map(
                index ->
                    header.cell(index).isEmpty() ? String.valueOf(index + 1) : header.cell(index))
            .toList();
    throw mistake(
        header.line(),
        "%s Set 'column' beside 'file' to a heading or a position from 1. The columns of numbers are: %s."
            .formatted(
                chosen.isEmpty()
                    ? "no column of rates is called " + UserText.quote(String.valueOf(column)) + "."
                    : "several columns could be the rate.",
                UserText.list(names)));
  }

  /** An unquoted 1,200 or 1,5 between commas becomes two cells. */
  private void refuseSplitNumbers(Row header, List<Row> rows, RowSplitter splitter) {
    if (!splitter.mayBeSplit() || splitter.spaces() || header.width() < 2) {
      return;
    }
    for (Row row : rows) {
      if (row.width() > header.cells().size()) {
        throw mistake(
            row.line(),
            "this row has more cells than the headings, as a comma inside a number would cause. Put such numbers in quotes, or remove their commas.");
      }
    }
  }

  /** Newest first is an order too. Among plain numbers, a time that is given twice makes a step. */
  private Traffic inOrder(List<Row> rows, double[] seconds, double[] rates, boolean allowSteps) {
    int last = rows.size() - 1;
    double direction = Math.signum(seconds[last] - seconds[0]);
    for (int index = 1; index <= last; index++) {
      double gap = (seconds[index] - seconds[index - 1]) * direction;
      if (gap < 0 || direction == 0 || (gap == 0 && !allowSteps)) {
        throw mistake(
            rows.get(index).line(),
            gap < 0
                ? "this time is out of order. Sort the rows by time. If the first column is not the time, add one."
                : "this time is the same as the one before. Keep one series, and save its times with their seconds.");
      }
    }
    double start = Math.min(seconds[0], seconds[last]);
    List<Traffic.Sample> samples =
        IntStream.rangeClosed(0, last)
            .map(index -> direction > 0 ? index : last - index)
            .mapToObj(
                index ->
                    new Traffic.Sample(
                        Math.round((seconds[index] - start) * 1e3) / 1e3, rates[index]))
            .toList();
    var traffic = new Traffic(samples);
    if (traffic.peak().rate() == 0 || traffic.seconds() == 0) {
      throw mistake(0, "the curve has no traffic. Check that it is the right column and period.");
    }
    return traffic;
  }
}

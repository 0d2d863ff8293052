package dev.asyncbench.experiment;

import dev.asyncbench.workload.Latency;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a column of samples, or percentiles that run down a table or across it. */
final class LatencyTable {
  private static final int FIRST_ROWS = 200;

  private final LatencyFile file;
  private final Rows rows;
  private final TableLayout layout;
  private final NumberColumn values;
  private final IntStream.Builder lines = IntStream.builder();

  LatencyTable(String text, LatencyFile file) {
    this.file = file;
    this.rows = new Rows(text, file);
    List<Row> first = new ArrayList<>();
    rows.visit(row -> first.add(row) && first.size() < FIRST_ROWS);
    this.layout = new TableLayout(first, file);
    this.values = new NumberColumn(file, rows.semicolons());
  }

  Latency.Measured read() {
    if (file.column() == null && !layout.percentileHeadings().isEmpty()) {
      return across();
    }
    int column = layout.latencyColumn();
    return layout
        .percentileColumn()
        .filter(labels -> labels != column)
        .map(labels -> down(labels, column))
        .orElseGet(() -> samples(column));
  }

  private Latency.Measured samples(int column) {
    Duration unit = unit(column);
    int width = layout.header().cells().size();
    rows.visit(
        row -> {
          if (layout.isData(row) && !row.isSummary()) {
            refuseSpill(row, width);
            if (!row.cell(column).isEmpty()) {
              add(row, column, unit);
            }
          }
          return true;
        });
    double[] nanos = nanos(lines.build().toArray());
    if (nanos.length == 0) {
      throw file.mistake(
          layout.header().line(), "the column is empty. Name another with 'column'.");
    }
    Arrays.sort(nanos);
    return Quantiles.ofSamples(nanos.length, rank -> nanos[(int) rank]);
  }

  private Latency.Measured down(int labels, int column) {
    Duration unit = unit(column);
    List<String> cells = new ArrayList<>();
    rows.visit(
        row -> {
          String label = row.cell(labels);
          if (layout.isData(row)
              && !row.cell(column).isEmpty()
              && (Percentiles.labelled(label).isPresent() || !row.isSummary())) {
            refuseSpill(row, layout.header().cells().size());
            cells.add(label);
            add(row, column, unit);
          }
          return true;
        });
    boolean fractions =
        cells.stream().mapToDouble(Percentiles::bare).noneMatch(number -> number > 1);
    return table(
        cells.stream()
            .mapToDouble(
                cell ->
                    Percentiles.labelled(cell)
                        .orElseGet(
                            () ->
                                fractions
                                    ? Percentiles.bare(cell)
                                    : Percentiles.ofPercent(Percentiles.bare(cell))))
            .toArray());
  }

  private Latency.Measured across() {
    List<Integer> columns = layout.percentileHeadings();
    if (layout.firstData().size() > 1) {
      throw file.mistake(
          layout.header().line(),
          "each row has percentiles of its own, and those cannot be merged. Keep one row, for the whole period; or, if a column holds samples, name it with 'column'.");
    }
    Row row = layout.firstData().getFirst();
    refuseSpill(row, layout.header().cells().size());
    columns.forEach(column -> add(row, column, unit(column)));
    return table(
        columns.stream()
            .mapToDouble(column -> Percentiles.labelled(layout.header().cell(column)).orElseThrow())
            .toArray());
  }

  private Latency.Measured table(double[] shares) {
    int[] at = lines.build().toArray();
    double[] nanos = nanos(at);
    List<Integer> order =
        IntStream.range(0, shares.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> shares[i]))
            .toList();
    var points = new TreeMap<Double, Long>();
    for (int i : order) {
      if (!(shares[i] >= 0 && shares[i] <= 1)) {
        throw file.mistake(
            at[i], "this row's percentile is not one from 0 to 100. Write it like p99, 99% or 99.");
      }
      long value = Math.round(nanos[i]);
      Map.Entry<Double, Long> before = points.lastEntry();
      if (before != null && value < before.getValue()) {
        throw file.mistake(
            at[i],
            "this latency is below that of an earlier percentile. Check its value and unit.");
      }
      // Far out in the tail, tools print several percentiles with the same digits.
      if (before != null
          && before.getKey() == shares[i]
          && before.getValue() != value
          && shares[i] < 0.9999) {
        throw file.mistake(at[i], "this percentile is given twice. Keep the rows of one series.");
      }
      points.put(shares[i], value);
    }
    if (points.size() < 2) {
      throw file.mistake(
          layout.header().line(),
          "a table needs at least two percentiles. Add more, or give the latency as a duration.");
    }
    return Quantiles.ofTable(points);
  }

  /** More cells than headings: most often a decimal comma has split a value in two. */
  private void refuseSpill(Row row, int width) {
    if (width > 0
        && rows.mayBeSplit()
        && row.cells().stream().skip(width).anyMatch(cell -> !cell.isEmpty())) {
      throw file.mistake(
          row.line(),
          "this row has more cells than the header. Put values that hold a comma in quotes, or complete the header.");
    }
  }

  private void add(Row row, int column, @Nullable Duration columnUnit) {
    Cell cell =
        Cell.of(row.cell(column))
            .orElseThrow(
                () ->
                    file.mistake(
                        row.line(),
                        Words.quote(row.cell(column))
                            + " is not a latency. Correct it, or remove the row."));
    Duration unit = cell.unit() == null ? columnUnit : cell.unit();
    if (unit == null) {
      throw file.unitUnknown(row.line());
    }
    values.add(cell.number(), (double) unit.toNanos(), row.line());
    lines.add(row.line());
  }

  private double[] nanos(int[] at) {
    double[] nanos = values.values();
    Arrays.setAll(nanos, i -> file.checkedNanos(nanos[i], at[i]));
    return nanos;
  }

  private @Nullable Duration unit(int column) {
    Duration headed = layout.heading(column).unit().orElse(null);
    if (headed != null && file.unit() != null && !headed.equals(file.unit())) {
      throw file.mistake(
          layout.header().line(),
          "the heading %s names another unit than 'unit' does. Correct one of them."
              .formatted(Words.quote(layout.header().cell(column))));
    }
    return headed == null ? file.unit() : headed;
  }
}

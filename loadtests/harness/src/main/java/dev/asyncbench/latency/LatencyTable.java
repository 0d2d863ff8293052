package dev.asyncbench.latency;

import dev.asyncbench.input.Row;
import dev.asyncbench.input.RowSplitter;
import dev.asyncbench.input.UserText;
import dev.asyncbench.workload.Latency;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A table of latencies. It finds what the rows are, and gives its readers what they share. */
final class LatencyTable {
  private static final int FIRST_ROWS = 200;

  private final String text;
  private final LatencyFile file;
  private final RowSplitter rows;
  private final TableLayout layout;
  private final Optional<LoadTool> loadTool;

  LatencyTable(String text, LatencyFile file) {
    this.text = text;
    this.file = file;
    this.rows = new RowSplitter(text, file);
    List<Row> first = new ArrayList<>();
    rows.visit(row -> first.add(row) && first.size() < FIRST_ROWS);
    // The headings of a heatmap are numbers, so its header would pass for data.
    if (first.stream()
        .limit(2)
        .anyMatch(
            row ->
                row.cell(0).equals("Time")
                    && row.cells().stream().anyMatch(PrometheusMetrics::isInfinity))) {
      throw TimeSeries.refusal(file, 0, "these are buckets over time");
    }
    this.layout = new TableLayout(first, file);
    this.loadTool = LoadTool.of(layout);
  }

  Latency.Measured read() {
    if (loadTool.equals(Optional.of(LoadTool.K6_CALLS))) {
      return new SampleRows(this).readK6(K6Metric.metric(file, text));
    }
    List<Integer> bounds = layout.columnsWhere(column -> layout.heading(column).namesBounds());
    if (!bounds.isEmpty()) {
      return BucketRows.read(this, bounds.getFirst());
    }
    Optional<Integer> known = loadTool.map(each -> each.column).flatMap(layout::headed);
    if (known.isPresent()) {
      int chosen = file.column() == null ? known.get() : layout.latencyColumn();
      if (layout.heading(chosen).namesSomethingElse()) {
        throw file.mistake(
            layout.header().line(),
            "%s holds no latencies. Remove 'column', and %s is read."
                .formatted(
                    UserText.quote(layout.name(chosen)), UserText.quote(layout.name(known.get()))));
      }
      return new SampleRows(this).read(chosen);
    }
    if (hasPercentilesAcross()) {
      return new PercentileRows(this).across();
    }
    int column = layout.latencyColumn();
    return layout
        .percentileColumn()
        .filter(labels -> labels != column)
        .map(labels -> new PercentileRows(this).down(labels, column))
        .orElseGet(() -> new SampleRows(this).read(column));
  }

  /** Rows of calls may have a statistic beside them, but then a column is plainly the latency. */
  private boolean hasPercentilesAcross() {
    if (layout.percentileHeadings().isEmpty()) {
      return false;
    }
    if (file.column() == null) {
      return layout.percentileHeadings().size() > 1
          || layout
              .columnsWhere(
                  column ->
                      layout.heading(column).confidence() == 3
                          && !layout.heading(column).namesStatistic())
              .isEmpty();
    }
    ColumnHeading chosen = layout.heading(layout.latencyColumn());
    return layout.percentileColumn().isEmpty()
        && (chosen.namesStatistic()
            || (chosen.confidence() < 2 && layout.percentileHeadings().size() > 1));
  }

  LatencyFile file() {
    return file;
  }

  TableLayout layout() {
    return layout;
  }

  /** Whether cells can be told only by counting spaces, so that a short row has lost its place. */
  boolean isPlacedBySpaces() {
    return rows.spaces() && layout.header().cells().isEmpty();
  }

  Provenance provenance(String kind) {
    return new Provenance(file, loadTool.map(known -> kind + " from " + known.tool).orElse(kind));
  }

  /** What the tool that wrote the table rounds to; zero if that is not known. */
  Duration resolution() {
    return loadTool.isPresent() ? LoadTool.UNIT : Duration.ZERO;
  }

  NumberColumn numbers() {
    return new NumberColumn(file, rows.semicolons());
  }

  LatencyValues values(Provenance provenance) {
    return new LatencyValues(file, provenance, numbers());
  }

  /** Gives each row below the header. */
  void each(Consumer<Row> visitor) {
    rows.visit(
        row -> {
          if (layout.isData(row)) {
            visitor.accept(row);
          }
          return true;
        });
  }

  /** The columns that {@code where} names, under the names that it uses. */
  Map<String, Integer> whereColumns() {
    Map<String, Integer> columns = new LinkedHashMap<>();
    file.where().wanted().keySet().forEach(key -> columns.put(key, layout.chosen(key)));
    return columns;
  }

  /** Those of {@link #whereColumns}, and the others that pass a test. */
  Map<String, Integer> labelColumns(Predicate<Integer> test) {
    Map<String, Integer> columns = whereColumns();
    layout.columnsWhere(test).stream()
        .filter(column -> !columns.containsValue(column))
        .forEach(column -> columns.putIfAbsent(layout.name(column), column));
    return columns;
  }

  static Map<String, String> labels(Row row, Map<String, Integer> columns) {
    Map<String, String> labels = new LinkedHashMap<>();
    columns.forEach((name, column) -> labels.put(name, row.cell(column)));
    return labels;
  }

  /** More cells than headings: most often a decimal comma has split a value in two. */
  void refuseSpill(Row row) {
    int width = layout.header().cells().size();
    if (width > 0
        && row.cells().size() > width
        && rows.mayBeSplit()
        && row.cells().stream().skip(width).anyMatch(cell -> !cell.isEmpty())) {
      throw file.mistake(
          row.line(),
          "this row has more cells than the header. Put values that hold a comma in quotes, or complete the header.");
    }
  }

  @Nullable Duration unit(int column) {
    Optional<Duration> headed = layout.heading(column).unit();
    int line = layout.header().line();
    return headed.isEmpty() && loadTool.isPresent()
        ? file.unit(LoadTool.UNIT, loadTool.get().tool, line)
        : file.unit(
            headed.orElse(null),
            "the heading " + UserText.quote(layout.header().cell(column)),
            line);
  }
}

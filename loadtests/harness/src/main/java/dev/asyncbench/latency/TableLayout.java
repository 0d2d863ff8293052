package dev.asyncbench.latency;

import dev.asyncbench.input.NumberCell;
import dev.asyncbench.input.Row;
import dev.asyncbench.input.Suggestions;
import dev.asyncbench.input.UserText;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Finds the columns of a table that matter, from its header and first rows. */
final class TableLayout {

  private final LatencyFile file;
  private final Row header;
  private final List<Row> data;
  private final int columns;

  TableLayout(List<Row> firstRows, LatencyFile file) {
    this.file = file;
    if (firstRows.stream().noneMatch(Row::hasNumber)) {
      throw file.mistake(
          0,
          "the file holds no latencies. Give it a column of samples, a table of percentiles or buckets, or a load tool's results.");
    }
    this.header = new HeaderFinder(file).find(firstRows);
    this.data = firstRows.stream().filter(this::isData).toList();
    this.columns = data.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
  }

  /** With no cells, and on line 0, if the table has none. */
  Row header() {
    return header;
  }

  List<Row> firstData() {
    return data;
  }

  /** Joined exports repeat their header. */
  boolean isData(Row row) {
    return row.line() > header.line() && !row.cells().equals(header.cells()) && !row.isComment();
  }

  ColumnHeading heading(int column) {
    return new ColumnHeading(header.cell(column));
  }

  /** The columns whose headings are percentiles, as in {@code p50,p90,p99}. */
  List<Integer> percentileHeadings() {
    return columnsWhere(
        column ->
            PercentileLabels.labelled(header.cell(column)).isPresent()
                && !heading(column).namesSomethingElse());
  }

  /** The column that says which percentile each row is. */
  Optional<Integer> percentileColumn() {
    Optional<Integer> named =
        columnsWhere(column -> heading(column).namesShares()).stream().findFirst();
    if (named.isPresent()
        || columnsWhere(column -> data.stream().anyMatch(row -> !row.cell(column).isEmpty())).size()
            < 2) {
      return named;
    }
    return columnsWhere(
            column ->
                (heading(column).confidence() == 0 || !hasNumbers(column))
                    && PercentileLabels.areIn(data.stream().map(row -> row.cell(column)).toList()))
        .stream()
        .findFirst();
  }

  int latencyColumn() {
    if (file.column() != null) {
      return chosen(file.column());
    }
    if (header.cells().isEmpty() && data.stream().allMatch(LoadTool::isJmeterCall)) {
      return LoadTool.JMETER_ELAPSED;
    }
    Optional<Integer> percentiles = percentileColumn();
    List<Integer> candidates =
        columnsWhere(
            column ->
                !percentiles.equals(Optional.of(column))
                    && hasNumbers(column)
                    && !heading(column).namesSomethingElse()
                    && !holdsEpochs(column));
    if (candidates.isEmpty()) {
      throw file.mistake(
          header.line(),
          "no column holds latencies: they hold text, times of day, counts or sizes. Export the time that each call took.");
    }
    int surest = candidates.stream().mapToInt(this::confidence).max().orElse(0);
    List<Integer> best =
        candidates.stream().filter(column -> confidence(column) == surest).toList();
    List<Integer> plain =
        best.stream().filter(column -> !heading(column).namesStatistic()).toList();
    if (plain.size() == 1) {
      return plain.getFirst();
    }
    // To offer a choice among statistics, or among series over time, would only put off the
    // refusal.
    if (best.size() == 1
        || (percentiles.isEmpty() && (plain.isEmpty() || TimeSeries.isGraph(this)))) {
      return best.getFirst();
    }
    throw file.mistake(
        header.line(),
        "it is not clear which column holds the latencies. Add 'column' beside 'file', with one of: %s."
            .formatted(
                UserText.list(
                    (plain.isEmpty() ? best : plain).stream().map(this::offered).toList())));
  }

  private String offered(int column) {
    return data.stream()
        .map(row -> row.cell(column))
        .filter(NumberCell::isNumber)
        .findFirst()
        .map(value -> "%s (first value %s)".formatted(name(column), value))
        .orElse(name(column));
  }

  /** A second or two in nanoseconds has as many digits as a date in seconds. */
  private boolean holdsEpochs(int column) {
    Duration unit = heading(column).unit().orElse(file.unit());
    return heading(column).confidence() < 3
        && !Duration.ofNanos(1).equals(unit)
        && data.stream().allMatch(row -> TimeSeries.isEpoch(row.cell(column)));
  }

  boolean hasNumbers(int column) {
    return data.stream().anyMatch(row -> NumberCell.isNumber(row.cell(column)));
  }

  private int confidence(int column) {
    boolean hasUnits =
        data.stream()
            .anyMatch(
                row ->
                    NumberCell.of(row.cell(column))
                        .filter(cell -> cell.unit() != null)
                        .isPresent());
    return Math.max(heading(column).confidence(), hasUnits ? 2 : 0);
  }

  /** The column with this heading, or at this position. */
  int chosen(String name) {
    List<Integer> exact = columnsWhere(column -> header.cell(column).equals(name));
    List<Integer> named =
        exact.isEmpty()
            ? columnsWhere(column -> header.cell(column).equalsIgnoreCase(UserText.trim(name)))
            : exact;
    if (named.size() > 1) {
      throw file.mistake(
          header.line(),
          "several columns are headed %s. Name it by its position, from 1."
              .formatted(UserText.quote(name)));
    }
    if (named.size() == 1) {
      return named.getFirst();
    }
    if (name.matches("[1-9]\\d{0,5}") && Integer.parseInt(name) <= columns) {
      return Integer.parseInt(name) - 1;
    }
    throw file.mistake(
        header.line(),
        "there is no column %s. %s"
            .formatted(
                UserText.quote(name), Suggestions.suggest(name, names(columnsWhere(_ -> true)))));
  }

  private List<String> names(List<Integer> some) {
    return some.stream().map(this::name).toList();
  }

  /** The heading, or else the position. */
  String name(int column) {
    return header.cell(column).isEmpty() ? String.valueOf(column + 1) : header.cell(column);
  }

  Optional<Integer> headed(String heading) {
    return columnsWhere(column -> header.cell(column).equalsIgnoreCase(heading)).stream()
        .findFirst();
  }

  List<Integer> columnsWhere(Predicate<Integer> test) {
    return IntStream.range(0, columns).boxed().filter(test).toList();
  }
}

package dev.asyncbench.experiment;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds a table's header and the columns that matter, from its first rows. */
final class TableLayout {
  private static final int MOST_TITLE_ROWS = 50;
  private static final Pattern BAD_VALUE =
      Pattern.compile(
          "(?i)n/?a|nan|null|none|-|inf(inity)?|timeout|error|#[A-Z/0]+[!?]?|.*\\p{Nd}.*");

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
    this.header = withoutCommentMark(headerIn(firstRows), firstRows.getLast());
    this.data = firstRows.stream().filter(this::isData).toList();
    this.columns = data.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
  }

  /** In a W3C log or a file for gnuplot, the mark before the headings heads no column. */
  private static Row withoutCommentMark(Row header, Row data) {
    List<String> cells = header.cells();
    boolean marked =
        header.cell(0).equals("#Fields:")
            || (header.cell(0).equals("#") && cells.size() == data.cells().size() + 1);
    return marked ? new Row(header.line(), cells.subList(1, cells.size())) : header;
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

  Heading heading(int column) {
    return new Heading(header.cell(column));
  }

  /** The columns whose headings are percentiles, as in {@code p50,p90,p99}. */
  List<Integer> percentileHeadings() {
    return columnsWhere(
        column ->
            Percentiles.labelled(header.cell(column)).isPresent()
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
                    && Percentiles.areIn(data.stream().map(row -> row.cell(column)).toList()))
        .stream()
        .findFirst();
  }

  int latencyColumn() {
    if (file.column() != null) {
      return chosen(file.column());
    }
    if (header.cells().isEmpty() && data.stream().allMatch(Exporter::isJmeterCall)) {
      return Exporter.JMETER_ELAPSED;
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
        || (percentiles.isEmpty() && (plain.isEmpty() || OverTime.isGraph(this)))) {
      return best.getFirst();
    }
    throw file.mistake(
        header.line(),
        "it is not clear which column holds the latencies. Add 'column' beside 'file', with one of: %s."
            .formatted(
                Words.list((plain.isEmpty() ? best : plain).stream().map(this::offered).toList())));
  }

  private String offered(int column) {
    return data.stream()
        .map(row -> row.cell(column))
        .filter(Cell::isNumber)
        .findFirst()
        .map(value -> "%s (first value %s)".formatted(name(column), value))
        .orElse(name(column));
  }

  /** A second or two in nanoseconds has as many digits as a date in seconds. */
  private boolean holdsEpochs(int column) {
    Duration unit = heading(column).unit().orElse(file.unit());
    return heading(column).confidence() < 3
        && !Duration.ofNanos(1).equals(unit)
        && data.stream().allMatch(row -> OverTime.isEpoch(row.cell(column)));
  }

  boolean hasNumbers(int column) {
    return data.stream().anyMatch(row -> Cell.isNumber(row.cell(column)));
  }

  private int confidence(int column) {
    boolean hasUnits =
        data.stream()
            .anyMatch(
                row -> Cell.of(row.cell(column)).filter(cell -> cell.unit() != null).isPresent());
    return Math.max(heading(column).confidence(), hasUnits ? 2 : 0);
  }

  /** The column with this heading, or at this position. */
  int chosen(String name) {
    List<Integer> exact = columnsWhere(column -> header.cell(column).equals(name));
    List<Integer> named =
        exact.isEmpty()
            ? columnsWhere(column -> header.cell(column).equalsIgnoreCase(Words.trim(name)))
            : exact;
    if (named.size() > 1) {
      throw file.mistake(
          header.line(),
          "several columns are headed %s. Name it by its position, from 1."
              .formatted(Words.quote(name)));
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
            .formatted(Words.quote(name), Words.suggest(name, names(columnsWhere(_ -> true)))));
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

  /**
   * The header is a row of words with numbers below. A title may hold numbers too, but only a
   * header that names its columns may have any above it, so that no sample is taken for a title.
   */
  private Row headerIn(List<Row> rows) {
    Row best = new Row(0, List.of());
    int bestScore = -1;
    boolean numbersAbove = false;
    long width = rows.get(rows.size() / 2).width();
    for (int i = 0;
        i < Math.min(rows.size() - 1, MOST_TITLE_ROWS) && !rows.get(i).isAllNumbers();
        i++) {
      Row row = rows.get(i);
      if (row.hasNumber()) {
        numbersAbove |= !row.isComment();
        continue;
      }
      boolean telling = row.cells().stream().anyMatch(this::isTelling);
      boolean aboveNumbers = rows.get(i + 1).hasNumber();
      int score = (telling ? 2 : 0) + (row.width() >= width ? 1 : 0);
      if (aboveNumbers && (telling || !numbersAbove) && score > bestScore) {
        best = startOf(rows, i);
        bestScore = score;
      }
    }
    return best;
  }

  /**
   * The row above the first number may itself be under the header. A row of units joins it. A bad
   * value such as {@code n/a} is left below it, to be reported.
   */
  private Row startOf(List<Row> rows, int index) {
    Row row = rows.get(index);
    if (index == 0
        || rows.get(index - 1).width() < row.width()
        || rows.get(index - 1).hasNumber()) {
      return row;
    }
    Row above = rows.get(index - 1);
    if (row.cells().size() > 1 && row.cells().stream().allMatch(TableLayout::isUnitOrBlank)) {
      return new Row(
          row.line(),
          IntStream.range(0, above.cells().size())
              .mapToObj(
                  column ->
                      isUnit(row.cell(column))
                          ? above.cell(column) + " " + row.cell(column)
                          : above.cell(column))
              .toList());
    }
    boolean badValue = row.cells().stream().anyMatch(cell -> BAD_VALUE.matcher(cell).matches());
    return badValue && row.cells().stream().noneMatch(this::isTelling)
        ? startOf(rows, index - 1)
        : row;
  }

  private static boolean isUnit(String cell) {
    return Durations.unit(cell.replaceAll("[\\[\\]()]", "")).isPresent();
  }

  private static boolean isUnitOrBlank(String cell) {
    return isUnit(cell) || cell.matches("[-%]?");
  }

  private boolean isTelling(String cell) {
    var heading = new Heading(cell);
    return heading.confidence() > 0
        || heading.namesShares()
        || heading.namesBounds()
        || cell.equalsIgnoreCase(file.column())
        || Percentiles.labelled(cell).isPresent();
  }
}

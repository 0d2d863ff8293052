package dev.asyncbench.experiment;

import dev.asyncbench.input.Location;
import dev.asyncbench.input.Row;
import dev.asyncbench.input.Suggestions;
import dev.asyncbench.input.TextFile;
import dev.asyncbench.input.UserText;
import dev.asyncbench.workload.Request;
import dev.asyncbench.workload.RequestData;
import dev.asyncbench.workload.Template;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * The table that fills in a request: read as spreadsheets save it, and written for a stored run.
 */
final class DataFile {
  private static final int MOST_BYTES = 16 << 20;
  private static final int MOST_ROWS = 200_000;

  /** Titles may come above the headings. */
  private static final int ROWS_SEARCHED = 20;

  /** A lone column has none, so a comma in it belongs to the value. No text holds this. */
  private static final char NO_SEPARATOR = '\0';

  private static final Pattern ROUNDED_ID = Pattern.compile("\\d[.,]\\d+E\\+[1-9]\\d");
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}&&[^\\t]]");

  /** The row that names the columns, as one separator splits it. */
  private record Headings(char separator, Row row, long found) {}

  private final Path path;
  private final String text;
  private final List<String> columns;
  private final List<String> inHeaders;
  private final List<String> inPath;

  private DataFile(Path path, Request request) {
    this.path = path;
    text = TextFile.readExactly(path, MOST_BYTES);
    columns =
        request
            .texts()
            .flatMap(each -> Template.namesIn(each).stream())
            .distinct()
            .sorted()
            .toList();
    inHeaders = Template.namesIn(String.join("\n", request.headers().values()));
    inPath = Template.namesIn(request.path().replaceFirst("\\?.*", ""));
  }

  /** Only the columns that the request names, which must be some. */
  static RequestData read(Path path, Request request) {
    return new DataFile(path, request).read();
  }

  static String toCsv(RequestData data) {
    return Stream.concat(
            Stream.of(data.columns()), IntStream.range(0, data.rowCount()).mapToObj(data.rows()))
        .map(
            row ->
                row.stream()
                    .map(cell -> '"' + cell.replace("\"", "\"\"") + '"')
                    .collect(Collectors.joining(",", "", "\n")))
        .collect(Collectors.joining());
  }

  private RequestData read() {
    Headings headings = headings();
    List<Integer> positions =
        columns.stream().map(column -> position(headings.row(), column)).toList();
    List<String> repeatedHeadings = positions.stream().map(headings.row()::cell).toList();
    List<List<String>> rows = new ArrayList<>();
    visit(
        headings.separator(),
        row -> {
          List<String> values = positions.stream().map(row::cell).toList();
          if (row.line() > headings.row().line()
              && !values.stream().allMatch(String::isBlank)
              && !values.equals(repeatedHeadings)) {
            check(row, headings.row(), positions);
            rows.add(values);
          }
          if (rows.size() > MOST_ROWS) {
            throw mistake(
                0,
                "the file is over the limit of %s rows. Keep a random part of it."
                    .formatted(MOST_ROWS));
          }
          return true;
        });
    if (rows.isEmpty()) {
      throw mistake(headings.row().line(), "no row under these headings has a value. Add some.");
    }
    return RequestData.of(columns, rows);
  }

  /** The first row that names the most columns. Of two ways to split it, the finer wins. */
  private Headings headings() {
    List<Headings> candidates = new ArrayList<>();
    for (char separator : new char[] {NO_SEPARATOR, ',', ';', '\t', '|'}) {
      int limit = candidates.size() + ROWS_SEARCHED;
      try {
        visit(
            separator,
            row -> {
              long found =
                  columns.stream().filter(column -> !matches(row, column).isEmpty()).count();
              candidates.add(new Headings(separator, row, found));
              return found < columns.size() && candidates.size() < limit;
            });
      } catch (BadInput _) {
        // Quotes that do not pair up under one separator may do so under another.
      }
    }
    return candidates.stream()
        .min(
            Comparator.comparingLong((Headings each) -> -each.found())
                .thenComparingInt(each -> each.row().line())
                .thenComparingInt(each -> -each.row().cells().size()))
        .orElseThrow(
            () ->
                mistake(
                    0,
                    "the file is empty, or a quotation mark in it is never closed. Its first row must name the columns."));
  }

  private int position(Row headings, String column) {
    List<Integer> found = matches(headings, column);
    if (found.size() > 1) {
      throw mistake(
          headings.line(),
          "two columns are named %s. Rename one.".formatted(UserText.quote(column)));
    }
    if (found.isEmpty()) {
      throw mistake(
          headings.line(),
          "no column is named %s. The first row must name the columns. %s"
              .formatted(UserText.quote(column), Suggestions.suggest(column, headings.cells())));
    }
    return found.getFirst();
  }

  /** Letter case counts only where it tells two columns apart. */
  private static List<Integer> matches(Row row, String column) {
    List<Integer> loose =
        IntStream.range(0, row.cells().size())
            .filter(at -> UserText.trim(row.cell(at)).equalsIgnoreCase(column))
            .boxed()
            .toList();
    List<Integer> exact =
        loose.stream().filter(at -> UserText.trim(row.cell(at)).equals(column)).toList();
    return exact.isEmpty() ? loose : exact;
  }

  private void check(Row row, Row headings, List<Integer> positions) {
    if (row.cells().stream().skip(headings.cells().size()).anyMatch(cell -> !cell.isBlank())) {
      throw mistake(
          row.line(),
          "this row has more cells than there are headings. Put a value that holds the separator in double quotes.");
    }
    for (int index = 0; index < columns.size(); index++) {
      String column = columns.get(index);
      String value = row.cell(positions.get(index));
      if (positions.get(index) >= row.cells().size()
          || (value.isBlank() && inPath.contains(column))) {
        throw mistake(
            row.line(),
            "this row has no value for %s. Fill it in, or remove the row."
                .formatted(UserText.quote(column)));
      }
      if (inHeaders.contains(column) && CONTROL.matcher(value).find()) {
        throw mistake(
            row.line(),
            "%s goes into a header, which cannot hold a line break or control character. Remove it."
                .formatted(UserText.quote(column)));
      }
      if (ROUNDED_ID.matcher(value).matches()) {
        throw mistake(
            row.line(),
            "%s holds a long number that a spreadsheet has rounded, as in 1.23E+15. Format that column as text, fill it in again, and save it."
                .formatted(UserText.quote(column)));
      }
    }
  }

  /**
   * Gives each row that is not empty to the visitor, for as long as that returns true. Spaces
   * inside quotes are kept.
   */
  private void visit(char separator, Predicate<Row> visitor) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .get();
    int line = 1;
    try (CSVParser parser = format.parse(new StringReader(text))) {
      for (CSVRecord record : parser) {
        var row = new Row(line, record.toList());
        if (!row.isEmpty() && !visitor.test(row)) {
          return;
        }
        line = (int) parser.getCurrentLineNumber() + 1;
      }
    } catch (IOException | UncheckedIOException _) {
      throw mistake(
          line,
          "the quotation marks of this row do not pair up. Write a value that holds one as \"a \"\"b\"\" c\".");
    }
  }

  private BadInput mistake(int line, String message) {
    return new BadInput(new Location(path.toString(), line) + ": " + message);
  }
}

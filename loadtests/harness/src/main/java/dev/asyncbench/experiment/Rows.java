package dev.asyncbench.experiment;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Finds what separates the cells of a table, and gives its rows that are not empty. */
final class Rows {
  private static final int SAMPLED_LINES = 200;
  private static final int LONGEST_LINE = 100_000;
  private static final char NONE = '\0';
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  private static final Pattern ANNOUNCED = Pattern.compile("\"?sep=(.)\"?");
  private static final Pattern QUOTED_CELL =
      Pattern.compile("(?m)(?<=^|[,;\t|])\"[^\"]*+(?:\"\"[^\"]*+)*+\"(?=[,;\t|]|$)");

  /** Between spaces, quotes hold a cell together, and a unit stays with what it follows. */
  private static final Pattern SPACED_CELL =
      Pattern.compile("\"([^\"]*+)\"(?= |$)|[^ ]++(?: ++(?=[(\\[]|[nuµμm]?s(?: |$))[^ ]++)*+");

  private final String text;
  private final LatencyFile file;
  private final char separator;

  Rows(String text, LatencyFile file) {
    this.text = text;
    this.file = file;
    refuseLongLines();
    this.separator =
        separator(
            withoutBreaksInCells(text)
                .lines()
                .map(Words::trim)
                .filter(line -> !line.isEmpty())
                .limit(SAMPLED_LINES)
                .toList());
  }

  boolean semicolons() {
    return separator == ';';
  }

  boolean spaces() {
    return separator == ' ';
  }

  /** Whether the separator is one that a number can hold too. */
  boolean mayBeSplit() {
    return separator == ',' || separator == ' ';
  }

  /** Gives each row to the visitor for as long as that returns true. */
  void visit(Predicate<Row> visitor) {
    char delimiter = separator == ' ' ? NONE : separator;
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setQuote(spaces() ? null : Character.valueOf('"'))
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(delimiter != '\t')
            .setTrailingData(true)
            .get();
    int line = 1;
    try (CSVParser parser = format.parse(new StringReader(text))) {
      for (CSVRecord record : parser) {
        String[] cells = spaces() ? spacedCells(Words.trim(record.get(0))) : record.values();
        var row = new Row(line, Arrays.stream(cells).map(Words::trim).toList());
        if (!row.isEmpty() && !visitor.test(row)) {
          return;
        }
        line = (int) parser.getCurrentLineNumber() + 1;
      }
    } catch (IOException | UncheckedIOException e) {
      throw file.mistake(line, "a quotation mark is never closed. Close it or remove it.");
    }
  }

  private static String[] spacedCells(String line) {
    return SPACED_CELL
        .matcher(line)
        .results()
        .map(cell -> cell.group(1) == null ? cell.group() : cell.group(1))
        .toArray(String[]::new);
  }

  /** The start of the text with each row on one line, though a quoted cell may span several. */
  private static String withoutBreaksInCells(String text) {
    String start = text.lines().limit(10L * SAMPLED_LINES).collect(Collectors.joining("\n"));
    return QUOTED_CELL
        .matcher(start)
        .replaceAll(cell -> Matcher.quoteReplacement(cell.group().replace('\n', ' ')));
  }

  private void refuseLongLines() {
    int line = 1;
    for (int start = 0; start < text.length(); line++) {
      int end = text.indexOf('\n', start);
      end = end < 0 ? text.length() : end;
      if (end - start > LONGEST_LINE) {
        throw file.mistake(
            line,
            "this line is over the limit of %s characters. Put one sample on each line."
                .formatted(LONGEST_LINE));
      }
      start = end + 1;
    }
    if (line > Limits.LATENCY_ROWS + SAMPLED_LINES) {
      throw file.mistake(
          0,
          "the file is over the limit of %s rows. Keep a random part of it."
              .formatted(Limits.LATENCY_ROWS));
    }
  }

  private char separator(List<String> sample) {
    Matcher announced = ANNOUNCED.matcher(sample.isEmpty() ? "" : sample.getFirst());
    if (announced.matches() && announced.group(1).charAt(0) != '"') {
      return announced.group(1).charAt(0);
    }
    // Titles and comments have punctuation of their own, so only the later lines with digits count.
    List<String> lines =
        sample.stream()
            .filter(line -> !line.startsWith("#") && line.chars().anyMatch(Character::isDigit))
            .toList();
    List<String> data = lines.subList(lines.size() / 2, lines.size());
    for (char candidate : new char[] {'\t', ';', '|', ','}) {
      if (most(data, line -> QUOTED.matcher(line).replaceAll("").indexOf(candidate) >= 0)) {
        return candidate == ',' && commasAreInNumbers(sample, data) ? NONE : candidate;
      }
    }
    if (most(
        data,
        line ->
            !Cell.isNumber(line.replace("\"", ""))
                || line.matches("\\S+ +\\d{1,2}([.,]\\d+)?|\\S*[.,]\\d+ +\\d.*|.*  .*"))) {
      return ' ';
    }
    // A lone column: any separator in the file only pads its rows.
    return text.indexOf('\t') >= 0 ? '\t' : NONE;
  }

  /** Whether {@code 12,5} is one value or two: the line above the numbers has as many cells. */
  private boolean commasAreInNumbers(List<String> sample, List<String> data) {
    if (!most(
        data, line -> Cell.of(line).filter(cell -> isWellFormed(cell.number())).isPresent())) {
      return false;
    }
    if (file.decimal() == DecimalMark.COMMA) {
      return true;
    }
    List<String> above = sample.stream().takeWhile(line -> !Cell.isNumber(line)).toList();
    if (!above.isEmpty()) {
      return !QUOTED.matcher(above.getLast()).replaceAll("").contains(",");
    }
    if (file.column() == null && data.stream().allMatch(line -> line.contains(","))) {
      throw file.mistake(
          0,
          Words.quote(data.getFirst())
              + " could be one number or two columns. Add 'decimal: comma' or 'column: 2' beside 'file'.");
    }
    return file.column() == null;
  }

  private static boolean isWellFormed(String number) {
    return Stream.of(DecimalMark.values()).anyMatch(mark -> !Double.isNaN(mark.parse(number)));
  }

  private static boolean most(List<String> lines, Predicate<String> test) {
    return 2 * lines.stream().filter(test).count() > lines.size();
  }
}

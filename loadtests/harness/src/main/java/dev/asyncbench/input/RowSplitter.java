package dev.asyncbench.input;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Splits a table's text into cells, and gives its rows that are not empty. */
public final class RowSplitter {
  private static final int MOST_ROWS = 5_000_000;
  private static final int LONGEST_LINE = 100_000;

  /** Between spaces, quotes hold a cell together, and a unit stays with what it follows. */
  private static final Pattern SPACED_CELL =
      Pattern.compile("\"([^\"]*+)\"(?= |$)|[^ ]++(?: ++(?=[(\\[]|[nuµμm]?s(?: |$))[^ ]++)*+");

  private final String text;
  private final TableFile file;
  private final char separator;

  public RowSplitter(String text, TableFile file) {
    this.text = text;
    this.file = file;
    refuseLongLines();
    this.separator = new SeparatorFinder(text, file).find();
  }

  public boolean semicolons() {
    return separator == ';';
  }

  public boolean spaces() {
    return separator == ' ';
  }

  /** Whether the separator is one that a number can hold too. */
  public boolean mayBeSplit() {
    return separator == ',' || separator == ' ';
  }

  /** Gives each row to the visitor for as long as that returns true. */
  public void visit(Predicate<Row> visitor) {
    char delimiter = separator == ' ' ? SeparatorFinder.NONE : separator;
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
        String[] cells = spaces() ? spacedCells(UserText.trim(record.get(0))) : record.values();
        var row = new Row(line, Arrays.stream(cells).map(UserText::trim).toList());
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
    if (line > MOST_ROWS + SeparatorFinder.SAMPLED_LINES) {
      throw file.mistake(
          0,
          "the file is over the limit of %s rows. Keep a random part of it.".formatted(MOST_ROWS));
    }
  }
}

package dev.asyncbench.input;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the character that separates the cells of a table. */
final class SeparatorFinder {
  static final int SAMPLED_LINES = 200;

  static final char NONE = '\0';

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

  private static final Pattern ANNOUNCED = Pattern.compile("\"?sep=(.)\"?");

  private static final Pattern QUOTED_CELL =
      Pattern.compile("(?m)(?<=^|[,;\t|])\"[^\"]*+(?:\"\"[^\"]*+)*+\"(?=[,;\t|]|$)");

  private final String text;
  private final TableFile file;

  SeparatorFinder(String text, TableFile file) {
    this.text = text;
    this.file = file;
  }

  /** {@link #NONE} for a lone column. */
  char find() {
    return separator(
        withoutBreaksInCells(text)
            .lines()
            .map(UserText::trim)
            .filter(line -> !line.isEmpty())
            .limit(SAMPLED_LINES)
            .toList());
  }

  /** The start of the text with each row on one line, though a quoted cell may span several. */
  private static String withoutBreaksInCells(String text) {
    String start = text.lines().limit(10L * SAMPLED_LINES).collect(Collectors.joining("\n"));
    return QUOTED_CELL
        .matcher(start)
        .replaceAll(cell -> Matcher.quoteReplacement(cell.group().replace('\n', ' ')));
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
            !NumberCell.isNumber(line.replace("\"", ""))
                || line.matches("\\S+ +\\d{1,2}([.,]\\d+)?|\\S*[.,]\\d+ +\\d.*|.*  .*"))) {
      return ' ';
    }
    // A lone column: any separator in the file only pads its rows.
    return text.indexOf('\t') >= 0 ? '\t' : NONE;
  }

  /** Whether {@code 12,5} is one value or two: the line above the numbers has as many cells. */
  private boolean commasAreInNumbers(List<String> sample, List<String> data) {
    if (!most(
        data,
        line -> NumberCell.of(line).filter(cell -> isWellFormed(cell.number())).isPresent())) {
      return false;
    }
    if (file.decimal() == DecimalMark.COMMA) {
      return true;
    }
    List<String> above = sample.stream().takeWhile(line -> !NumberCell.isNumber(line)).toList();
    if (!above.isEmpty()) {
      return !QUOTED.matcher(above.getLast()).replaceAll("").contains(",");
    }
    if (!file.mayHaveOneColumn()) {
      return false;
    }
    if (file.column() == null && data.stream().allMatch(line -> line.contains(","))) {
      throw file.mistake(
          0,
          UserText.quote(data.getFirst())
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

package dev.asyncbench.input;

import java.util.regex.Pattern;

/** The two ways to write a number. Each groups thousands with the other's decimal mark. */
public enum DecimalMark {
  POINT('.', ','),
  COMMA(',', '.');

  private final char mark;
  private final char grouping;
  private final Pattern grouped;

  DecimalMark(char mark, char grouping) {
    this.mark = mark;
    this.grouping = grouping;
    this.grouped =
        Pattern.compile("[1-9]\\d{0,2}([%s '’]\\d{3}){1,6}([%s]\\d*)?".formatted(grouping, mark));
  }

  /** The number, or NaN if it cannot have been written this way. */
  public double parse(String number) {
    String digits = number;
    if (number.chars().anyMatch(this::groups)) {
      if (!grouped.matcher(number).matches()) {
        return Double.NaN;
      }
      var kept = new StringBuilder();
      number.chars().filter(c -> !groups(c)).forEach(kept::appendCodePoint);
      digits = kept.toString();
    }
    try {
      return Double.parseDouble(digits.replace(mark, '.'));
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private boolean groups(int c) {
    return c == grouping || c == ' ' || c == '\'' || c == '’';
  }
}

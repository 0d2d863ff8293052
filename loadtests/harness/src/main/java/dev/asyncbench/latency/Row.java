package dev.asyncbench.latency;

import java.util.List;
import java.util.regex.Pattern;

/** One line of a table, with its cells trimmed. */
record Row(int line, List<String> cells) {
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?i)((grand |sub)?totals?|sum|mean|average|avg|std\\.? ?dev|count|samples|min|max|median|aggregated):?");

  /** Empty past the end of the row. */
  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  boolean isEmpty() {
    return first().isEmpty();
  }

  long width() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  boolean hasNumber() {
    return cells.stream().anyMatch(NumberCell::isNumber);
  }

  boolean isAllNumbers() {
    return cells.stream().allMatch(cell -> cell.isEmpty() || NumberCell.isNumber(cell));
  }

  /** Whether a spreadsheet or tool added it to sum up the other rows. */
  boolean isSummary() {
    return namesSummary(first());
  }

  static boolean namesSummary(String cell) {
    return SUMMARY.matcher(cell).matches();
  }

  boolean isComment() {
    return first().startsWith("#") && !first().matches("#(\\d+|[A-Z/0]+[!?]?)");
  }

  private String first() {
    for (String cell : cells) {
      if (!cell.isEmpty()) {
        return cell;
      }
    }
    return "";
  }
}

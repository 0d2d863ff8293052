package dev.asyncbench.input;

import java.util.List;
import java.util.regex.Pattern;

/** One line of a table, with its cells trimmed. */
public record Row(int line, List<String> cells) {
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?i)((grand |sub)?totals?|sum|mean|average|avg|std\\.? ?dev|count|samples|min|max|median|aggregated):?");

  /** Empty past the end of the row. */
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  public boolean isEmpty() {
    return first().isEmpty();
  }

  public long width() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  public boolean hasNumber() {
    return cells.stream().anyMatch(NumberCell::isNumber);
  }

  public boolean isAllNumbers() {
    return cells.stream().allMatch(cell -> cell.isEmpty() || NumberCell.isNumber(cell));
  }

  /** Whether a spreadsheet or tool added it to sum up the other rows. */
  public boolean isSummary() {
    return namesSummary(first());
  }

  public static boolean namesSummary(String cell) {
    return SUMMARY.matcher(cell).matches();
  }

  public boolean isComment() {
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

package dev.asyncbench.report;

import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;

/** Writes CSV in which no cell can become a spreadsheet's formula. */
public final class Csv {
  private static final Pattern FORMULA =
      Pattern.compile("^(?:[\\t\\r\\n]|[\\s\\p{Z}]*[=+\\-@＝＋－＠])");

  private Csv() {}

  /** A cell that is a {@code String} is guarded; give numbers as numbers. */
  public static String of(List<? extends List<?>> rows) {
    var text = new StringBuilder();
    for (List<?> row : rows) {
      text.append(CSVFormat.RFC4180.format(row.stream().map(Csv::cell).toArray())).append('\n');
    }
    return text.toString();
  }

  private static String cell(Object value) {
    return switch (value) {
      case String text -> FORMULA.matcher(text).find() ? "'" + text : text;
      case BigDecimal number -> number.toPlainString();
      default -> value.toString();
    };
  }
}

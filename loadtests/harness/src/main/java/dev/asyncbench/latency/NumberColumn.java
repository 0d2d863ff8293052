package dev.asyncbench.latency;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.input.DecimalMark;
import dev.asyncbench.input.UserText;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * The numbers of one column. It reads each with both decimal marks until the column rules one out,
 * since {@code 1,234} alone does not say which it has.
 */
final class NumberColumn {
  private final LatencyFile file;
  private final boolean semicolons;
  private final Map<DecimalMark, DoubleStream.Builder> byMark = new EnumMap<>(DecimalMark.class);
  private String doubtful = "";
  private int doubtfulLine;
  private boolean anyUnmarked;
  private boolean anyComma;

  NumberColumn(LatencyFile file, boolean semicolons) {
    this.file = file;
    this.semicolons = semicolons;
    for (DecimalMark mark : DecimalMark.values()) {
      if (file.decimal() == null || file.decimal() == mark) {
        byMark.put(mark, DoubleStream.builder());
      }
    }
  }

  void add(String number, double scale, int line) {
    boolean comma = number.indexOf(',') >= 0;
    anyComma |= comma;
    if (!comma && number.indexOf('.') < 0) {
      anyUnmarked = true;
    } else if (doubtful.isEmpty()) {
      doubtful = number;
      doubtfulLine = line;
    }
    byMark
        .entrySet()
        .removeIf(
            entry -> {
              double value = entry.getKey().parse(number);
              entry.getValue().add(value * scale);
              return Double.isNaN(value);
            });
    if (byMark.isEmpty()) {
      throw file.mistake(
          line,
          UserText.quote(number)
              + " is not a number with the column's decimal mark. Write every value the same way, and check 'decimal'.");
    }
  }

  double[] values() {
    return requireNonNull(byMark.get(mark())).build().toArray();
  }

  private DecimalMark mark() {
    if (byMark.size() == 1 || doubtful.isEmpty()) {
      return byMark.keySet().iterator().next();
    }
    // Every value has three digits after the mark that its separator implies: fixed decimals.
    if (!anyUnmarked && anyComma == semicolons) {
      return semicolons ? DecimalMark.COMMA : DecimalMark.POINT;
    }
    throw file.mistake(
        doubtfulLine,
        UserText.quote(doubtful)
            + " could hold decimals or thousands. Add 'decimal: point' or 'decimal: comma' beside 'file'.");
  }
}

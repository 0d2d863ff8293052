package dev.asyncbench.traffic;

import dev.asyncbench.input.DecimalMark;
import dev.asyncbench.input.Row;
import dev.asyncbench.input.UserText;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads the numbers of one column, which all have the same decimal mark.
 *
 * @param semicolons whether those separate the cells, as they do where the decimal mark is a comma
 * @param commas whether commas or spaces do, as where it is a point
 */
record ColumnNumbers(TrafficFile file, boolean semicolons, boolean commas) {

  /** One text for each row. */
  double[] read(List<Row> rows, List<String> texts) {
    double[] withPoint = parse(DecimalMark.POINT, texts);
    double[] withComma = parse(DecimalMark.COMMA, texts);
    DecimalMark mark = file.decimal();
    if (mark == null) {
      mark = likelier(withPoint, withComma, rows, texts);
    }
    double[] numbers = mark == DecimalMark.POINT ? withPoint : withComma;
    for (int index = 0; index < numbers.length; index++) {
      if (!Double.isFinite(numbers[index])) {
        throw file.mistake(
            rows.get(index).line(),
            UserText.quote(texts.get(index))
                + " is not written like the other numbers. Correct it, or set 'decimal' beside 'file' to point or comma.");
      }
    }
    return numbers;
  }

  private DecimalMark likelier(
      double[] withPoint, double[] withComma, List<Row> rows, List<String> texts) {
    if (unread(withPoint) != unread(withComma)) {
      return unread(withPoint) < unread(withComma) ? DecimalMark.POINT : DecimalMark.COMMA;
    }
    int doubtful =
        IntStream.range(0, withPoint.length)
            .filter(index -> Math.abs(withPoint[index] - withComma[index]) > 0)
            .findFirst()
            .orElse(-1);
    if (doubtful >= 0 && !semicolons && !commas) {
      throw file.mistake(
          rows.get(doubtful).line(),
          UserText.quote(texts.get(doubtful))
              + " could have decimals or thousands. Set 'decimal' beside 'file' to point or comma.");
    }
    return semicolons ? DecimalMark.COMMA : DecimalMark.POINT;
  }

  private static double[] parse(DecimalMark mark, List<String> texts) {
    return texts.stream().mapToDouble(mark::parse).toArray();
  }

  private static long unread(double[] numbers) {
    return Arrays.stream(numbers).filter(Double::isNaN).count();
  }
}

package dev.asyncbench.workload;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The rows from which requests are filled in.
 *
 * @param cells row after row, each cell ended by a null character. One string costs the generator's
 *     collector nothing, where a string for each cell would lengthen its pauses
 */
public record RequestData(List<String> columns, String cells) {
  private static final char END = '\0';

  public static RequestData of(List<String> columns, List<List<String>> rows) {
    var cells = new StringBuilder();
    rows.forEach(row -> row.forEach(cell -> cells.append(cell).append(END)));
    return new RequestData(List.copyOf(columns), cells.toString());
  }

  public int rowCount() {
    return (int) (cells.chars().filter(each -> each == END).count() / columns.size());
  }

  RequestData rotated(int rows) {
    int from = 0;
    for (int cell = rows % rowCount() * columns.size(); cell > 0; cell--) {
      from = cells.indexOf(END, from) + 1;
    }
    return new RequestData(columns, cells.substring(from) + cells.substring(0, from));
  }

  /** Gives a row's cells by its number from 0. Making this reads every cell, so keep it. */
  public IntFunction<List<String>> rows() {
    int[] starts =
        IntStream.rangeClosed(0, cells.length())
            .filter(at -> at == 0 || cells.charAt(at - 1) == END)
            .toArray();
    return row -> {
      List<String> values = new ArrayList<>(columns.size());
      for (int cell = row * columns.size(); values.size() < columns.size(); cell++) {
        values.add(cells.substring(starts[cell], starts[cell + 1] - 1));
      }
      return values;
    };
  }
}

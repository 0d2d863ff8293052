package dev.asyncbench.report;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A map of findings over two settings, with a line between neighbours that lie in different
 * regions.
 *
 * @param cells by row, then column
 */
public record Grid(Axis rows, Axis columns, List<List<Cell>> cells) implements Block {
  /** A setting, and its values. */
  public record Axis(String name, List<String> values) {}

  /**
   * One finding.
   *
   * @param region in words; empty if it is not known, and then no line is drawn beside it
   */
  public record Cell(Table.Cell finding, String region) {}

  /** The classes in the stylesheet. */
  public String style(int row, int column) {
    return cells.get(row).get(column).finding().tone().key()
        + (row > 0 && apart(row, column, row - 1, column) ? " edge-above" : "")
        + (column > 0 && apart(row, column, row, column - 1) ? " edge-left" : "");
  }

  /** Where no line can be drawn, each cell names its region. */
  public Table asTable() {
    return new Table(
        Stream.concat(Stream.of(rows.name() + " by " + columns.name()), columns.values().stream())
            .map(Table.Column::text)
            .toList(),
        IntStream.range(0, cells.size())
            .mapToObj(
                row ->
                    Stream.concat(
                            Stream.of(Table.Cell.of(rows.values().get(row))),
                            cells.get(row).stream().map(Grid::withRegion))
                        .toList())
            .toList());
  }

  private static Table.Cell withRegion(Cell cell) {
    String note =
        Stream.of(cell.finding().note(), cell.region())
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining("; "));
    return new Table.Cell(cell.finding().text(), note, cell.finding().tone());
  }

  private boolean apart(int row, int column, int otherRow, int otherColumn) {
    String one = cells.get(row).get(column).region();
    String other = cells.get(otherRow).get(otherColumn).region();
    return !one.isEmpty() && !other.isEmpty() && !one.equals(other);
  }
}

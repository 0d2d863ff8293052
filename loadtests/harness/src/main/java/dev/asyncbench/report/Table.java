package dev.asyncbench.report;

import java.util.List;

/** A table of plain text, which HTML, Markdown and the terminal each lay out in their own way. */
public record Table(List<Column> columns, List<List<Cell>> rows) implements Block {
  /** A heading, and whether its cells are aligned as numbers. */
  public record Column(String title, boolean numeric) {
    public static Column text(String title) {
      return new Column(title, false);
    }

    public static Column number(String title) {
      return new Column(title, true);
    }
  }

  /**
   * One cell.
   *
   * @param note smaller text under it, such as an interval; may be empty
   */
  public record Cell(String text, String note, Tone tone) {
    public static Cell of(String text) {
      return new Cell(text, "", Tone.PLAIN);
    }

    public static Cell of(String text, String note) {
      return new Cell(text, note, Tone.PLAIN);
    }

    public static Cell of(String text, Tone tone) {
      return new Cell(text, "", tone);
    }
  }
}

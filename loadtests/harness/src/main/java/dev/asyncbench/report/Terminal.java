package dev.asyncbench.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.text.WordUtils;

/** Builds text for a terminal: at most 100 columns, and no control character but its own. */
public final class Terminal {
  public static final int WIDTH = 100;

  private final StringBuilder text = new StringBuilder();
  private final boolean colour;

  public Terminal(boolean colour) {
    this.colour = colour;
  }

  /** A blank line, unless this comes first, and then the title. */
  public Terminal heading(String title) {
    blank();
    wrap(title, WIDTH).forEach(line -> text.append(paint(line, "1")).append('\n'));
    return this;
  }

  public Terminal blank() {
    if (!text.isEmpty()) {
      text.append('\n');
    }
    return this;
  }

  public Terminal paragraph(String words) {
    return item("", Tone.PLAIN, words);
  }

  public Terminal bullets(List<String> sentences) {
    sentences.forEach(sentence -> item("- ", Tone.PLAIN, sentence));
    return this;
  }

  /** A label in its tone's colour, with the words wrapped beside it. */
  public Terminal item(String label, Tone tone, String words) {
    String lead = paint(label, tone);
    for (String line : wrap(words, WIDTH - 2 - label.length())) {
      text.append("  ").append(lead).append(line).append('\n');
      lead = " ".repeat(label.length());
    }
    return this;
  }

  /**
   * Columns side by side, with the notes of cells left out. Where they cannot fit, first the last
   * column and then the first go on lines of their own.
   */
  public Terminal table(Table table) {
    List<List<Table.Cell>> rows = new ArrayList<>();
    rows.add(table.columns().stream().map(column -> Table.Cell.of(column.title())).toList());
    rows.addAll(table.rows());
    int[] widths = new int[table.columns().size()];
    for (int i = 0; i < widths.length; i++) {
      int column = i;
      widths[i] =
          rows.stream().mapToInt(row -> clean(row.get(column).text()).length()).max().orElse(0);
    }
    int last = widths.length - 1;
    int excess = Arrays.stream(widths).sum() - widths[last] + 2 * last - WIDTH;
    widths[0] = Math.max(0, widths[0] - Math.max(0, excess));
    rows.forEach(row -> row(table, row, widths));
    return this;
  }

  private void row(Table table, List<Table.Cell> row, int[] widths) {
    var line = new StringBuilder();
    for (int i = 0; i < widths.length - 1; i++) {
      String cell = clean(row.get(i).text());
      if (cell.length() > widths[i]) {
        paragraph(cell);
        cell = "";
      }
      String padding = " ".repeat(widths[i] - cell.length());
      line.append("  ").append(table.columns().get(i).numeric() ? padding + cell : cell + padding);
    }
    Table.Cell last = row.getLast();
    String remark = clean(last.text());
    if (remark.isEmpty() || line.length() + 2 + remark.length() > WIDTH) {
      text.append(line.toString().stripTrailing()).append('\n');
      wrap(remark, WIDTH - 6)
          .forEach(part -> text.append("      ").append(paint(part, last.tone())).append('\n'));
    } else {
      text.append(line).append("  ").append(paint(remark, last.tone())).append('\n');
    }
  }

  @Override
  public String toString() {
    return text.toString();
  }

  private static List<String> wrap(String words, int width) {
    return WordUtils.wrap(clean(words), width, "\n", true).lines().toList();
  }

  /** Our own signs become ASCII, which every terminal's encoding has. */
  private static String clean(String words) {
    return words.replace("×", "x").replace("µs", "us").replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
  }

  private String paint(String words, Tone tone) {
    return switch (tone) {
      case PLAIN -> words;
      case GOOD -> paint(words, "32");
      case WARNING -> paint(words, "33");
      case BAD -> paint(words, "31");
    };
  }

  private String paint(String words, String code) {
    return colour ? "\033[" + code + "m" + words + "\033[0m" : words;
  }
}

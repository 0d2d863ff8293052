package dev.asyncbench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays a page out as Markdown, for a pull request or a decision record. It has no charts. */
public final class Markdown {
  /** What is markup anywhere, what would begin a link, and what is markup at a line's start. */
  private static final Pattern MARKUP =
      Pattern.compile(
          "[\\\\`*_\\[\\]<>#|~&$@]|:(?=//)|(?<=www)\\.|^[-+=]|(?<=^\\d{1,9})[.)](?= |$)");

  private Markdown() {}

  public static String render(Page page) {
    List<String> parts =
        new ArrayList<>(List.of("# " + escape(page.title()), escape(page.subtitle())));
    for (Page.Section section : page.sections()) {
      String body = blocks(section.blocks());
      if (!body.isEmpty()) {
        parts.add("## " + escape(section.title()) + "\n\n" + body);
      }
    }
    return paragraphs(parts.stream()) + "\n";
  }

  /** Text that stays text, on one line. */
  public static String escape(String text) {
    return MARKUP.matcher(oneLine(text)).replaceAll("\\\\$0");
  }

  private static String blocks(List<Block> blocks) {
    return paragraphs(blocks.stream().map(Markdown::block));
  }

  private static String block(Block block) {
    return switch (block) {
      case Block.Heading heading -> "### " + escape(heading.text());
      case Block.Lead lead -> "**" + escape(lead.text()) + "**";
      case Grid grid -> table(grid.asTable());
      case Block.Text text -> escape(text.text());
      case Block.Bullets bullets ->
          bullets.items().stream()
              .map(item -> "- " + escape(item))
              .collect(Collectors.joining("\n"));
      case Block.Command command -> fenced(oneLine(command.line()));
      case Block.Charts _, StackedBars _ -> "";
      case Block.Folded folded ->
          "### " + escape(folded.summary()) + "\n\n" + blocks(folded.blocks());
      case Diagram diagram -> outline(diagram, "");
      case Table table -> table(table);
    };
  }

  private static String fenced(String line) {
    String fence = "```";
    while (line.contains(fence)) {
      fence += "`";
    }
    return fence + "\n" + line + "\n" + fence;
  }

  private static String outline(Diagram diagram, String indent) {
    return Stream.concat(
            Stream.of(indent + "- " + escape(diagram.label())),
            diagram.parts().stream().map(part -> outline(part, indent + "  ")))
        .collect(Collectors.joining("\n"));
  }

  private static String table(Table table) {
    List<String> lines = new ArrayList<>();
    lines.add(row(table.columns().stream().map(column -> escape(column.title()))));
    lines.add(row(table.columns().stream().map(column -> column.numeric() ? "--:" : "---")));
    for (List<Table.Cell> cells : table.rows()) {
      lines.add(
          row(
              cells.stream()
                  .map(
                      cell ->
                          escape(cell.text())
                              + (cell.note().isEmpty() ? "" : " (" + escape(cell.note()) + ")"))));
    }
    return String.join("\n", lines);
  }

  private static String row(Stream<String> cells) {
    return cells.collect(Collectors.joining(" | ", "| ", " |"));
  }

  private static String paragraphs(Stream<String> parts) {
    return parts.filter(part -> !part.isEmpty()).collect(Collectors.joining("\n\n"));
  }

  private static String oneLine(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ").strip();
  }
}

package dev.asyncbench.report;

import java.util.List;

/** One piece of a {@link Page}. No text in it is ever read as markup. */
public sealed interface Block
    permits Block.Heading,
        Block.Lead,
        Grid,
        Block.Text,
        Block.Bullets,
        Block.Command,
        Block.Charts,
        Block.Folded,
        Diagram,
        StackedBars,
        Table {
  /** A heading inside a section. */
  record Heading(String text) implements Block {}

  /** The sentence that a reader should take away. */
  record Lead(String text) implements Block {}

  /** A paragraph, set off in a box unless its tone is plain. */
  record Text(String text, Tone tone) implements Block {
    public Text(String text) {
      this(text, Tone.PLAIN);
    }
  }

  /** A list of sentences. */
  record Bullets(List<String> items) implements Block {}

  /** One line to type. */
  record Command(String line) implements Block {}

  /** Charts side by side where there is room. Markdown leaves them out. */
  record Charts(List<Chart> charts) implements Block {}

  /** Detail that opens on a click, and for printing. */
  record Folded(String summary, List<Block> blocks) implements Block {}
}

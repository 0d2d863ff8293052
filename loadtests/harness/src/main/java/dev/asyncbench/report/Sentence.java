package dev.asyncbench.report;

import dev.asyncbench.experiment.Load;
import java.util.List;

/**
 * One item of the answer. The levels that it is about are kept apart from its words, so that it can
 * open with "There" after another about the same level.
 *
 * @param levels empty if it is about the whole run
 * @param words what follows "At 600 requests a second, "
 * @param namesOtherLevels whether those words go on to speak of other levels
 */
record Sentence(List<Double> levels, String words, boolean namesOtherLevels) {
  static Sentence of(String words) {
    return at(List.of(), words);
  }

  static Sentence at(double level, String words) {
    return at(List.of(level), words);
  }

  static Sentence at(List<Double> levels, String words) {
    return new Sentence(levels, words, false);
  }

  /** With a further sentence about other levels, unless that is empty. */
  Sentence andElsewhere(String more) {
    return more.isEmpty() ? this : new Sentence(levels, words + " " + more, true);
  }

  String after(Sentence previous, Load load) {
    if (levels.isEmpty()) {
      return words;
    }
    boolean there =
        levels.size() == 1 && levels.equals(previous.levels) && !previous.namesOtherLevels;
    return (there ? "There, " : "At " + Words.levels(load, levels) + ", ") + words;
  }
}

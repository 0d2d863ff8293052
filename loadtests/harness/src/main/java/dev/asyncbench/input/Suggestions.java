package dev.asyncbench.input;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds the word that a user meant. */
public final class Suggestions {

  private Suggestions() {}

  /** The valid word that a misspelt one most likely stands for. */
  public static Optional<String> nearest(String word, Collection<String> valid) {
    String typed = word.toLowerCase(Locale.ROOT);
    int reach = Math.min(3, Math.max(2, typed.length() / 3));
    var distance = new LevenshteinDistance(reach);
    String best = null;
    int least = Integer.MAX_VALUE;
    for (String candidate : valid) {
      String lower = candidate.toLowerCase(Locale.ROOT);
      int edits = distance.apply(typed, lower);
      if (edits < 0 || edits >= Math.max(typed.length(), lower.length())) {
        boolean begins =
            Math.min(typed.length(), lower.length()) >= 3
                && (typed.startsWith(lower) || lower.startsWith(typed));
        edits = begins ? reach + 1 : Integer.MAX_VALUE;
      }
      if (edits < least) {
        least = edits;
        best = candidate;
      }
    }
    return Optional.ofNullable(best);
  }

  /** The fix for a word that is not one of the valid ones. */
  public static String suggest(String word, Collection<String> valid) {
    return nearest(word, valid)
        .map(near -> "Did you mean " + UserText.quote(near) + "?")
        .orElseGet(
            () ->
                valid.isEmpty()
                    ? "There is none yet: add it."
                    : "Use one of: " + UserText.list(valid) + ".");
  }
}

package dev.asyncbench.experiment;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** The wording that messages about mistakes share. */
final class Words {
  private static final int LONGEST_QUOTE = 60;
  private static final int MOST_LISTED = 30;

  private Words() {}

  /** A user's text, made safe to show: short, on one line, and with no password in it. */
  static String quote(String text) {
    return "'" + safe(text) + "'";
  }

  static String safe(String text) {
    String shown = Urls.withoutPassword(text).replaceAll("\\p{Cc}", "?");
    return shown.length() > LONGEST_QUOTE ? shown.substring(0, LONGEST_QUOTE) + "..." : shown;
  }

  /** Also drops the no-break spaces that come with pasted text. */
  static String trim(String text) {
    return text.replace('\u00a0', ' ').replace('\u202f', ' ').strip();
  }

  /** The valid word that a misspelt one most likely stands for. */
  static Optional<String> nearest(String word, Collection<String> valid) {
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
  static String suggest(String word, Collection<String> valid) {
    return nearest(word, valid)
        .map(near -> "Did you mean " + quote(near) + "?")
        .orElseGet(
            () ->
                valid.isEmpty()
                    ? "There is none yet: add it."
                    : "Use one of: " + list(valid) + ".");
  }

  static String list(Collection<String> words) {
    String listed =
        words.stream().limit(MOST_LISTED).map(Words::safe).collect(Collectors.joining(", "));
    return words.size() > MOST_LISTED ? listed + ", ..." : listed;
  }

  static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  static String key(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}

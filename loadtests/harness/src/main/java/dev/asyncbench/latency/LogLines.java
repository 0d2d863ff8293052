package dev.asyncbench.latency;

import dev.asyncbench.input.UserText;
import java.util.Iterator;
import java.util.function.ObjIntConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The lines of a log, or of what a tool printed. */
final class LogLines {
  private static final int FIRST = 200;
  private static final int LONGEST_SNIFFED = 2_000;
  private static final Pattern COLOUR = Pattern.compile("\\e\\[[\\d;]*[A-Za-z]");

  private LogLines() {}

  /** Gives each line that is not blank, trimmed and without terminal colours, with its number. */
  static void each(String text, ObjIntConsumer<String> visitor) {
    int number = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = UserText.trim(uncoloured(lines.next()));
      number++;
      if (!line.isEmpty()) {
        visitor.accept(line, number);
      }
    }
  }

  static long count(String text) {
    return text.lines().filter(line -> !line.isBlank()).count();
  }

  /** Enough of the text to tell its format by. */
  static String first(String text) {
    return text.lines()
        .filter(line -> !line.isBlank())
        .limit(FIRST)
        .map(line -> UserText.trim(line.substring(0, Math.min(line.length(), LONGEST_SNIFFED))))
        .collect(Collectors.joining("\n"));
  }

  static String uncoloured(String text) {
    return text.indexOf('\u001b') < 0 ? text : COLOUR.matcher(text).replaceAll("");
  }
}

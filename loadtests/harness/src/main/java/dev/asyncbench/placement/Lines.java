package dev.asyncbench.placement;

import java.io.IOException;
import java.io.Reader;
import java.util.function.Consumer;

/** Reads lines from a source that may never end one. */
public final class Lines {
  private Lines() {}

  /** Whatever a line holds past the limit is dropped. */
  public static void read(Reader source, int longestLine, Consumer<String> onLine)
      throws IOException {
    var line = new StringBuilder();
    char[] chunk = new char[8192];
    for (int length = source.read(chunk); length >= 0; length = source.read(chunk)) {
      for (int at = 0; at < length; at++) {
        if (chunk[at] == '\n') {
          onLine.accept(line.toString());
          line.setLength(0);
        } else if (chunk[at] != '\r' && line.length() < longestLine) {
          line.append(chunk[at]);
        }
      }
    }
    if (!line.isEmpty()) {
      onLine.accept(line.toString());
    }
  }
}

package dev.asyncbench.input;

/**
 * Where a user wrote something.
 *
 * @param source a file, or a flag
 * @param line counted from 1; 0 for a flag
 */
public record Location(String source, int line) {
  @Override
  public String toString() {
    return line == 0 ? source : source + ":" + line;
  }
}

package dev.asyncbench.experiment;

/**
 * Where something was written.
 *
 * @param source a file, or a flag
 * @param line counted from 1; 0 for a flag
 */
record Place(String source, int line) {
  @Override
  public String toString() {
    return line == 0 ? source : source + ":" + line;
  }
}

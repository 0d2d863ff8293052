package dev.asyncbench.experiment;

/**
 * Something the user gave is wrong. The message names the file, the place, the cause and the fix.
 */
public final class BadInput extends RuntimeException {
  public BadInput(String message) {
    super(message);
  }
}

package dev.asyncbench.experiment;

import dev.asyncbench.input.InputException;
import java.util.function.Supplier;

/**
 * Something the user gave is wrong. The message names the file, the place, the cause and the fix.
 */
public final class BadInput extends InputException {
  public BadInput(String message) {
    super(message);
  }

  /** Calls a lower package for a caller that expects this exception. */
  static <T> T translating(Supplier<T> reader) {
    try {
      return reader.get();
    } catch (InputException mistake) {
      throw new BadInput(String.valueOf(mistake.getMessage()));
    }
  }
}

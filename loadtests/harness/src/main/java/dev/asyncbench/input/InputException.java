package dev.asyncbench.input;

/**
 * A mistake in a user's text, found below {@code experiment}. That package's public methods throw
 * its subclass {@code BadInput} in its place, with the same message.
 */
public class InputException extends RuntimeException {
  public InputException(String message) {
    super(message);
  }
}

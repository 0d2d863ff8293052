package dev.asyncbench.placement;

/** The harness or the machine failed. The message says what happened and what to do about it. */
public final class HarnessFailure extends RuntimeException {
  public HarnessFailure(String message) {
    super(message);
  }

  public HarnessFailure(String message, Throwable cause) {
    super(message, cause);
  }
}

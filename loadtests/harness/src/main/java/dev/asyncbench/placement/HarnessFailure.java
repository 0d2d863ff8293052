package dev.asyncbench.placement;

/** The harness or the machine failed. The message says what happened and what to do about it. */
public sealed class HarnessFailure extends RuntimeException permits RoleLost, OutOfMemoryAtStart {
  public HarnessFailure(String message) {
    super(message);
  }

  public HarnessFailure(String message, Throwable cause) {
    super(message, cause);
  }
}

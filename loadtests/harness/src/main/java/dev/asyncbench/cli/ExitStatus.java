package dev.asyncbench.cli;

/** The exit statuses that scripts may rely on. */
final class ExitStatus {
  static final int DONE = 0;

  /** An expectation was not shown to hold, a run did not reproduce, or a regression was found. */
  static final int NOT_SHOWN = 1;

  static final int BAD_INPUT = 2;

  /** A measurement was invalid. This outranks {@link #NOT_SHOWN}. */
  static final int INVALID = 3;

  static final int HARNESS_FAILED = 4;

  private ExitStatus() {}
}

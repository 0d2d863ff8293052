package dev.asyncbench.service.steps;

import java.util.concurrent.CompletionException;

/**
 * Why a step yielded nothing. It takes no stack trace, and futures pass it on unwrapped, so failing
 * costs the same in both interpreters.
 */
public final class StepFailure extends CompletionException {
  /** A cause, and the status that a request which ends in it gets. */
  public enum Kind {
    /** The backend answered with an error. */
    BACKEND_ERROR(502),
    /** The connection could not be made, or broke. */
    NO_REPLY(502),
    TIMEOUT(504),
    /** A guard refused the work, or no thread could be started. */
    REJECTED(503),
    /** A timeout or a failed sibling ended the step; that step reports the real cause. */
    CANCELLED(504),
    /** A fault in the service itself. */
    UNEXPECTED(500);

    private final int status;

    Kind(int status) {
      this.status = status;
    }

    public int status() {
      return status;
    }

    public StepFailure failure() {
      return new StepFailure(this);
    }
  }

  private final Kind kind;

  private StepFailure(Kind kind) {
    super(kind.name());
    this.kind = kind;
  }

  /** Anything but a step's own failure is a fault in the service, and is logged. */
  public static StepFailure of(Throwable failure) {
    if (failure instanceof StepFailure known) {
      return known;
    }
    System.getLogger(StepFailure.class.getName())
        .log(System.Logger.Level.ERROR, "A step failed unexpectedly", failure);
    return Kind.UNEXPECTED.failure();
  }

  public Kind kind() {
    return kind;
  }

  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }
}

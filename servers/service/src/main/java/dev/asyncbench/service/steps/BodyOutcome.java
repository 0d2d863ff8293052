package dev.asyncbench.service.steps;

import org.jspecify.annotations.Nullable;

/** What one run of a guard's body says about the health of what it calls. */
enum BodyOutcome {
  SUCCEEDED,
  /** By a timeout inside the guard, or one around it. */
  TIMED_OUT,
  FAILED,
  /** It was cancelled for a reason of its own, such as a sibling's failure or a hedge's win. */
  UNKNOWN;

  static BodyOutcome of(@Nullable Throwable failure, Cancellation cancellation) {
    if (!(failure instanceof StepFailure known)) {
      return failure == null ? SUCCEEDED : FAILED;
    }
    return switch (known.kind()) {
      case TIMEOUT -> TIMED_OUT;
      case CANCELLED -> cancellation.isOverdue() ? TIMED_OUT : UNKNOWN;
      case BACKEND_ERROR, NO_REPLY, REJECTED, UNEXPECTED -> FAILED;
    };
  }
}

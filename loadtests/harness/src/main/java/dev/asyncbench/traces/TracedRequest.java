package dev.asyncbench.traces;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One request to the service, as its own clock saw it.
 *
 * @param start in nanoseconds since 1970
 * @param calls in the order of their start
 * @param whole false if some of its spans are missing, or have no time
 */
record TracedRequest(
    Span.Operation operation,
    long start,
    long duration,
    List<Call> calls,
    boolean failed,
    boolean whole) {
  /**
   * One call that it made.
   *
   * @param callee the service whose span answered it; null if there is none
   * @param start from the request's start
   * @param detached whether the trace says that the request did not wait for it
   */
  record Call(
      @Nullable String callee,
      Span.@Nullable Peer peer,
      Span.Operation operation,
      long start,
      long duration,
      boolean failed,
      boolean detached) {}
}

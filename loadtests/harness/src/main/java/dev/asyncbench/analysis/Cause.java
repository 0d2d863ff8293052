package dev.asyncbench.analysis;

import dev.asyncbench.metrics.Guard;
import java.util.Map;

/** Something that a run's own readings show about why a service recovered, or did not. */
public sealed interface Cause {
  /**
   * At the end of the window it still sent far more calls than before, and they queued.
   *
   * @param callsNow a second, at the backends
   * @param queued the most calls that waited for the backends' capacity then
   */
  record RetryStorm(double callsBefore, double callsNow, double queued) implements Cause {}

  /** Its clients tried so many times for each request, and work still queued at the end. */
  record ClientRetryStorm(double triesPerRequest) implements Cause {}

  /**
   * Its pool was full, and so it put fewer calls on the backends than a service that collapsed.
   *
   * @param calls the most that it had at the backends at once
   * @param queued the most tasks that waited for a thread
   */
  record PoolAsLimit(double calls, double queued, String collapsed, double itsCalls)
      implements Cause {}

  /** What each of its guards refused, in the mean trial. */
  record Refusals(Map<Guard, Double> counts) implements Cause {}

  /** It came back, and a service that differs from it only in its guards collapsed. */
  record Cure(Point unguarded) implements Cause {}

  /** Requests piled up to so many in flight, which it had to work off. */
  record Backlog(double inFlight) implements Cause {}
}

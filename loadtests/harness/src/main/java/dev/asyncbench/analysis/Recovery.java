package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Experiment;
import java.util.Optional;

/**
 * How one route came back in one trial. Requests count by when they were due.
 *
 * @param seconds the longest time from the end of an event until requests fare as they did before
 *     the first, and go on doing so up to the next. If they never do, all the time that was left
 */
public record Recovery(double seconds, boolean recovered) {
  /**
   * Empty if nothing happened, it left under a second of the window, or there are too few requests
   * before it or none after it. That of {@code all} is the latest of any route.
   */
  public static Optional<Recovery> of(Experiment experiment, Observation trial, String route) {
    return RouteOverEvents.each(experiment, trial, route).stream()
        .flatMap(each -> each.recovery().stream())
        .reduce(Recovery::later);
  }

  Recovery later(Recovery other) {
    return new Recovery(Math.max(seconds, other.seconds), recovered && other.recovered);
  }
}

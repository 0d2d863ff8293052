package dev.asyncbench.validity;

import dev.asyncbench.experiment.Event;
import dev.asyncbench.metrics.Meters;
import java.util.List;

/** Tells whether work for which no request waits is piling up, behind replies that are on time. */
final class DetachedWork {
  /** In units of chance, as in {@link Backlog}. */
  private static final double BEYOND_CHANCE = 2.5;

  private DetachedWork() {}

  /**
   * A built-in service counts such work. Of any service, it shows as a queue at a backend. Work
   * that grows with no queue in sight may only be slow, and still be filling up.
   */
  static Stability stability(Evidence evidence) {
    if (!grows(evidence, Meters.DETACHED_IN_FLIGHT) && !grows(evidence, Meters.BACKEND_QUEUED)) {
      return Stability.STEADY;
    }
    return new Saturation(evidence).bottleneck().isPresent()
        ? Stability.OVERLOADED
        : Stability.UNDECIDED;
  }

  private static boolean grows(Evidence evidence, String gauge) {
    List<Event> events = Event.in(evidence.experiment(), evidence.service());
    double from = Math.max(evidence.steady().from(), events.isEmpty() ? 0 : Event.lastEnd(events));
    double[] lengths =
        evidence.level().timeline().stream()
            .filter(tick -> tick.seconds() >= from)
            .flatMapToDouble(tick -> tick.readings().get(gauge).stream())
            .toArray();
    double requests = Math.max(1, (double) evidence.total().scheduled());
    double calls = evidence.level().backend().inWindow(Meters.BACKEND_CALLS).orElse(0);
    return Trend.steadyRise(lengths)
        > BEYOND_CHANCE * Math.max(calls, requests) / Math.sqrt(requests);
  }
}

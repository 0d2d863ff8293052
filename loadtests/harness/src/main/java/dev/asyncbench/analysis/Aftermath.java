package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import java.util.List;
import java.util.Optional;

/** How one point came through its surges and faults, over all of its trials. */
public record Aftermath(Point point, List<Event> events, OverTime overTime, State state) {
  /** The end of the window, by which a service that has not recovered is described. */
  private static final double LONGEST_TAIL = 5;

  /** Over this share of failures at the end, a service has collapsed. */
  private static final double MOST = 0.5;

  /** A backlog that has fallen to this share of its peak, and still falls, is clearing. */
  private static final double CLEARING = 0.9;

  /** From best to worst. */
  public enum State {
    /** No trial's requests clearly fared worse. */
    UNAFFECTED,
    RECOVERED,
    /** In some trials, and not in others. */
    SOMETIMES_RECOVERED,
    /** It had not recovered, but its backlog was shrinking and few requests failed. */
    CATCHING_UP,
    NOT_RECOVERED,
    /** Most requests still failed at the end of the window. */
    COLLAPSED
  }

  /** Empty if the point has no recovery time. */
  public static Optional<Aftermath> of(Experiment experiment, Point point) {
    if (point.series(Figure.RECOVERY).isEmpty()) {
      return Optional.empty();
    }
    List<Event> events = Event.in(experiment, experiment.service(point.service()));
    OverTime overTime = OverTime.of(point).orElseThrow();
    return Optional.of(
        new Aftermath(point, events, overTime, stateOf(experiment, point, events, overTime)));
  }

  /**
   * Whether its requests clearly fared worse in any trial. A route too rare for a recovery time can
   * have.
   */
  public static boolean affected(Experiment experiment, Point point) {
    return point.measurement().observations().stream()
        .flatMap(trial -> RouteOverEvents.each(experiment, trial, point.route()).stream())
        .anyMatch(RouteOverEvents::affected);
  }

  /** When the first event starts. */
  public double start() {
    return events.getFirst().start();
  }

  /** The seconds that the last event leaves of the window. */
  public double timeLeft() {
    return overTime.windowSeconds() - Event.lastEnd(events);
  }

  /** The window's last seconds. */
  public OverTime.Span tail() {
    return tail(events, overTime);
  }

  private static OverTime.Span tail(List<Event> events, OverTime overTime) {
    double window = overTime.windowSeconds();
    double length = Math.clamp(Math.floor((window - Event.lastEnd(events)) / 2), 1, LONGEST_TAIL);
    return overTime.between(window - length, window);
  }

  private static State stateOf(
      Experiment experiment, Point point, List<Event> events, OverTime overTime) {
    if (point.recovered().orElseThrow()) {
      return affected(experiment, point) ? State.RECOVERED : State.UNAFFECTED;
    }
    if (point.trialsRecovered().orElseThrow() > 0) {
      return State.SOMETIMES_RECOVERED;
    }
    OverTime.Span tail = tail(events, overTime);
    // By what arrived too, since the window's last requests gain from the load that stops.
    if (tail.failureShare() > MOST
        || (tail.failureShare() > FailedRequests.HEAVY
            && tail.delivered() < (1 - MOST) * tail.offered())) {
      return State.COLLAPSED;
    }
    boolean shrinking =
        tail.inFlight() < CLEARING * overTime.peakInFlight()
            && tail.inFlight() < overTime.between(tail.from() - 1, tail.from()).inFlight();
    return shrinking && tail.failureShare() <= FailedRequests.HEAVY && experiment.load().openLoop()
        ? State.CATCHING_UP
        : State.NOT_RECOVERED;
  }
}

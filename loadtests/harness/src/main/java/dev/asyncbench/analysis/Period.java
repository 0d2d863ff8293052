package dev.asyncbench.analysis;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.experiment.ServiceGoal;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.role.TimeSlot;
import dev.asyncbench.role.Timeline;
import dev.asyncbench.validity.Assessment;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * The requests of a window that count towards a bound, by when they were due.
 *
 * @param spans null for all of them
 */
record Period(@Nullable List<LoadShape.Span> spans) {
  static final Period WHOLE = new Period(null);

  /** The latencies of a time slot keep two significant digits. */
  private static final double STEP = 0.01;

  static Period until(double seconds) {
    return new Period(List.of(new LoadShape.Span(0, seconds)));
  }

  /**
   * From the end of the time that a goal allows for each recovery, until the next event could reach
   * a request.
   */
  static Period afterRecoveries(List<Event> events, ServiceGoal goal, double window) {
    List<LoadShape.Span> spells = Event.spells(events);
    double allowed = requireNonNull(goal.recovery()).toNanos() / 1e9;
    return new Period(
        IntStream.range(0, spells.size())
            .mapToObj(
                index ->
                    new LoadShape.Span(
                        spells.get(index).to() + allowed,
                        index + 1 < spells.size()
                            ? spells.get(index + 1).from() - goal.p99Millis() / 1e3
                            : window))
            .toList());
  }

  /** The requests of both, each of which has spans. */
  Period and(Period other) {
    return new Period(
        Stream.concat(requireNonNull(spans).stream(), requireNonNull(other.spans).stream())
            .toList());
  }

  /**
   * Empty if no trial had enough requests.
   *
   * @param ofAny whether to give it even of a few, where it is their slowest
   */
  Optional<Estimate> p99(Experiment experiment, Point point, boolean ofAny) {
    if (spans == null) {
      return point.estimate(Figure.P99);
    }
    List<TrialValue> p99s = new ArrayList<>();
    for (Observation trial : point.measurement().observations()) {
      Histogram micros = TimeSlot.microsOf(slots(trial, point.route()));
      if (ofAny ? micros.getTotalCount() > 0 : ClientFigures.supports(micros.getTotalCount(), 99)) {
        double millis = micros.getValueAtPercentile(99) / 1e3;
        boolean timedOut = millis >= experiment.load().timeout().toMillis() * (1 - STEP);
        p99s.add(new TrialValue(trial.trial().repeat(), millis, millis * STEP, 0, timedOut));
      }
    }
    return p99s.isEmpty()
        ? Optional.empty()
        : Optional.of(new Series(Figure.P99, p99s, experiment.precision() != null).estimate());
  }

  /** The share that failed in each of some windows; empty if none had a request. */
  Optional<Series> failures(List<Observation> windows, String route) {
    List<TrialValue> shares = new ArrayList<>();
    for (Observation window : windows) {
      long due = due(window, route);
      long failed =
          spans == null
              ? window.routes(route).mapToLong(LoadResult.RouteResult::failed).sum()
              : slots(window, route).stream().mapToLong(TimeSlot::failed).sum();
      if (due > 0) {
        shares.add(new TrialValue(window.trial().repeat(), (double) failed / due, 0, due, false));
      }
    }
    return shares.isEmpty()
        ? Optional.empty()
        : Optional.of(new Series(Figure.FAILURE_SHARE, shares));
  }

  double failureShare(List<Observation> windows, String route) {
    return failures(windows, route)
        .map(shares -> Proportion.of(shares.trials()).share())
        .orElse(0.0);
  }

  /**
   * For how long some windows' requests took longer than a bound: each window's length, times the
   * share that did, or the time of its stalls if that is more. In an invalid window, the harness's
   * own delay is allowed besides.
   */
  double secondsLate(List<Observation> windows, String route, double millis) {
    return windows.stream()
        .mapToDouble(
            window -> {
              Assessment judged = window.assessment();
              double bound = millis + (judged.valid() ? 0 : judged.harnessDelayMillis());
              double share =
                  (double) slowerThan(bound, window, route)
                      / (double) Math.max(1, due(window, route));
              return Math.max(share * window.windowSeconds(), secondsWaiting(bound, window));
            })
        .sum();
  }

  /** The same, as a share of all their time. */
  double shareLate(List<Observation> windows, String route, double millis) {
    return windows.isEmpty()
        ? 0
        : secondsLate(windows, route, millis) / Observation.secondsOf(windows);
  }

  /** Users who wait in a stall send nothing, so a share of their requests would hide its length. */
  private double secondsWaiting(double millis, Observation window) {
    List<LoadShape.Span> counted =
        Objects.requireNonNullElse(spans, List.of(new LoadShape.Span(0, window.windowSeconds())));
    return window.assessment().incidents().stream()
        .filter(stall -> stall.usersWaited() * 1e3 > millis)
        .flatMapToDouble(
            stall ->
                counted.stream()
                    .mapToDouble(
                        span ->
                            Math.min(span.to(), stall.at() + stall.seconds())
                                - Math.max(span.from(), stall.at())))
        .filter(overlap -> overlap > 0)
        .sum();
  }

  private long slowerThan(double millis, Observation window, String route) {
    if (spans != null) {
      return slots(window, route).stream().mapToLong(slot -> slot.slowerThan(millis * 1e3)).sum();
    }
    return window
        .routes(route)
        .map(LoadResult.RouteResult::latency)
        .mapToLong(
            nanos ->
                nanos.getTotalCount() - nanos.getCountBetweenValues(0, Math.round(millis * 1e6)))
        .sum();
  }

  private long due(Observation window, String route) {
    return spans == null
        ? window.routes(route).mapToLong(LoadResult.RouteResult::scheduled).sum()
        : UsualReplies.due(slots(window, route));
  }

  /** Those that lie wholly inside a span. */
  private List<TimeSlot> slots(Observation window, String route) {
    Timeline timeline = window.level().client().timeline();
    List<TimeSlot> inside = new ArrayList<>();
    for (List<TimeSlot> slots : window.slotsOf(route)) {
      for (LoadShape.Span span : requireNonNull(spans)) {
        int from = Math.clamp(timeline.firstSlotFrom(span.from()), 0, slots.size());
        inside.addAll(
            slots.subList(from, Math.clamp(timeline.slotAt(span.to()), from, slots.size())));
      }
    }
    return inside;
  }
}

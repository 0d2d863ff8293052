package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.GoalVerdict.Reason;
import dev.asyncbench.analysis.Interval;
import dev.asyncbench.analysis.Series;
import dev.asyncbench.analysis.TrialValue;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One service's capacity: what its search found, as far as its confirmation bears that out.
 *
 * @param confirmation empty if nothing was found, or the search was stopped or is of format 1
 */
record Capacity(Service service, SearchResult found, Optional<Confirmation> confirmation) {
  /** What the service uses at its capacity. */
  static final List<Figure> COSTS =
      List.of(Figure.THREADS_PEAK, Figure.RSS, Figure.LIVE_HEAP, Figure.STACKS, Figure.CPU);

  /** Pools and heaps are slow to shrink, so these remember a higher rate. */
  private static final Set<Figure> LINGERING =
      Set.of(Figure.THREADS_PEAK, Figure.RSS, Figure.STACKS);

  /** The window in which the service sustained a rate. */
  Optional<Probe> sustained() {
    return confirmation.flatMap(each -> each.tries().held());
  }

  boolean confirmed() {
    return sustained().isPresent();
  }

  /** Where the confirmation held no rate, the lowest one that it showed to be too high. */
  Optional<Probe> refuted() {
    return confirmation.filter(_ -> !confirmed()).flatMap(Confirmation::lowestMiss);
  }

  /**
   * Requests a second: the confirmed rate, or else the found one unless it was refuted. The
   * interval is that of the repeats. Its low end falls with the confirmed rate, and its high end
   * with the rates that the confirmation missed, and to the ceiling.
   */
  Optional<Estimate> rate() {
    Estimate searched = found.rate().filter(_ -> refuted().isEmpty()).orElse(null);
    if (searched == null) {
      return Optional.empty();
    }
    double value =
        confirmation.stream()
            .flatMapToDouble(each -> each.rate(service).stream())
            .findFirst()
            .orElse(searched.value());
    double top =
        confirmation.flatMap(Confirmation::lowestMiss).map(Probe::rate).orElse(searched.value());
    // A confirmation can start above the found rate, which must not shift the interval upwards.
    double lowShift = Math.min(1, value / searched.value());
    double highShift = Math.min(1, top / searched.value());
    Interval across = searched.interval();
    return Optional.of(
        new Estimate(
            value,
            across == null
                ? null
                : new Interval(
                    across.low() * lowShift,
                    Math.max(value, Math.min(across.high() * highShift, found.ceiling()))),
            searched.trials(),
            atLeast() ? Bound.LOWER : Bound.NONE));
  }

  boolean holdsNothing() {
    return found.holdsNothing();
  }

  /**
   * Whether the service may hold more, since something else kept its rate down, or a stall halved
   * it.
   */
  boolean atLeast() {
    boolean halved =
        confirmed()
            && confirmation.orElseThrow().tries().probes().stream().anyMatch(Probe::stalled);
    return refuted().isEmpty()
        && (halved
            || steppedDownFor()
                .map(limit -> limit.source() != Limit.Source.SERVICE)
                .orElse(found.atLeast()));
  }

  Optional<Limit> limit() {
    return refuted()
        .flatMap(probe -> new Confirmation(new Bracket(List.of(probe))).limit())
        .or(this::steppedDownFor)
        .or(found::limit);
  }

  /** A figure in the confirmed window, or else at the highest rate that each repeat held. */
  Optional<Estimate> there(Figure figure) {
    if (rate().isEmpty()) {
      return Optional.empty();
    }
    List<Bracket> trials =
        confirmed() ? List.of(confirmation.orElseThrow().tries()) : found.counted();
    if (!LINGERING.contains(figure)) {
      return across(trials, figure);
    }
    return across(trials.stream().filter(Bracket::heldFresh).toList(), figure)
        .or(() -> across(trials, figure).map(Capacity::upperBound));
  }

  /** Every probe in the order that it ran, the confirmation's last. */
  List<Probe> probes() {
    return Stream.concat(found.repeats().stream(), confirmation.map(Confirmation::tries).stream())
        .flatMap(trial -> trial.probes().stream())
        .toList();
  }

  /** Why a lower rate than the found one was confirmed. An undecided window names no cause. */
  private Optional<Limit> steppedDownFor() {
    return confirmation
        .filter(_ -> confirmed())
        .flatMap(Confirmation::limit)
        .filter(limit -> !limit.is(Reason.UNDECIDED));
  }

  private static Optional<Estimate> across(List<Bracket> trials, Figure figure) {
    List<TrialValue> values =
        trials.stream()
            .flatMap(each -> each.best().orElseThrow().point().series(figure).stream())
            .flatMap(series -> series.trials().stream())
            .toList();
    return values.isEmpty() ? Optional.empty() : Optional.of(new Series(figure, values).estimate());
  }

  private static Estimate upperBound(Estimate estimate) {
    return new Estimate(estimate.value(), estimate.interval(), estimate.trials(), Bound.UPPER);
  }
}

package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Series;
import dev.asyncbench.analysis.TrialValue;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One service's capacity, across its repeats.
 *
 * @param repeats empty if the search was stopped before this service's turn
 */
record Capacity(Service service, Cap cap, List<Bracket> repeats) {
  /** What the service uses at its capacity. */
  static final List<Figure> COSTS =
      List.of(Figure.THREADS_PEAK, Figure.RSS, Figure.LIVE_HEAP, Figure.STACKS, Figure.CPU);

  /** Pools and heaps are slow to shrink, so these remember a higher rate. */
  private static final Set<Figure> LINGERING =
      Set.of(Figure.THREADS_PEAK, Figure.RSS, Figure.STACKS);

  /** Requests a second. Empty if no repeat was valid, or if a valid one held no rate. */
  Optional<Estimate> rate() {
    List<Bracket> counted = counted();
    if (counted.isEmpty() || holdsNothing()) {
      return Optional.empty();
    }
    List<Double> rates = counted.stream().map(each -> each.held().orElseThrow().rate()).toList();
    double step =
        counted.stream()
            .filter(each -> !each.spoiled())
            .mapToDouble(Bracket::width)
            .reduce(Search.STEP, Math::max);
    Estimate estimate = Estimate.of(rates, step * Estimate.of(rates).value());
    return Optional.of(atLeast() ? bounded(estimate, Bound.LOWER) : estimate);
  }

  /** Whether the service missed the goal even at the lowest rate that can be tried. */
  boolean holdsNothing() {
    return repeats.stream().anyMatch(Capacity::heldNothing);
  }

  /** Whether something other than the service ended the search in any repeat. */
  boolean atLeast() {
    return !holdsNothing()
        && counted().stream().anyMatch(each -> limitOf(each).source() != Limit.Source.SERVICE);
  }

  /**
   * The commonest limit, of those that make the rate a lower bound if any does, as the repeat that
   * went highest met it.
   */
  Optional<Limit> limit() {
    List<Bracket> telling =
        holdsNothing()
            ? repeats.stream().filter(Capacity::heldNothing).toList()
            : counted().isEmpty() ? repeats : counted();
    List<Limit> limits =
        telling.stream()
            .sorted(Comparator.comparingDouble(each -> -each.held().map(Probe::rate).orElse(0.0)))
            .map(this::limitOf)
            .filter(limit -> !atLeast() || limit.source() != Limit.Source.SERVICE)
            .toList();
    List<String> keys = limits.stream().map(Limit::key).toList();
    return limits.stream()
        .max(Comparator.comparingInt(limit -> Collections.frequency(keys, limit.key())));
  }

  /** A figure at the highest rate that each repeat held. */
  Optional<Estimate> there(Figure figure) {
    if (rate().isEmpty()) {
      return Optional.empty();
    }
    if (!LINGERING.contains(figure)) {
      return across(counted(), figure);
    }
    return across(counted().stream().filter(Bracket::heldFresh).toList(), figure)
        .or(() -> across(counted(), figure).map(estimate -> bounded(estimate, Bound.UPPER)));
  }

  /** The repeats that held a rate. */
  List<Bracket> counted() {
    return repeats.stream().filter(each -> each.held().isPresent()).toList();
  }

  Limit limitOf(Bracket repeat) {
    return repeat.limit().orElse(cap.limit());
  }

  private static boolean heldNothing(Bracket repeat) {
    return repeat.held().isEmpty() && !repeat.spoiled();
  }

  private static Optional<Estimate> across(List<Bracket> repeats, Figure figure) {
    List<TrialValue> values =
        repeats.stream()
            .flatMap(each -> each.held().orElseThrow().point().series(figure).stream())
            .flatMap(series -> series.trials().stream())
            .toList();
    return values.isEmpty() ? Optional.empty() : Optional.of(new Series(figure, values).estimate());
  }

  private static Estimate bounded(Estimate estimate, Bound bound) {
    return new Estimate(estimate.value(), estimate.interval(), estimate.trials(), bound);
  }
}

package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.History;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What the short probes of one service found, across its repeats.
 *
 * @param lowest the lowest rate that can be tried
 * @param repeats empty if the search was stopped before this service's turn
 */
record SearchResult(double lowest, Cap cap, List<Bracket> repeats) {
  /** Requests a second. Empty if no repeat was valid, or if a valid one held no rate. */
  Optional<Estimate> rate() {
    List<Bracket> counted = counted();
    if (counted.isEmpty() || holdsNothing()) {
      return Optional.empty();
    }
    List<Double> rates = counted.stream().map(each -> each.rate().orElseThrow()).toList();
    double step =
        counted.stream()
            .filter(each -> !each.spoiled())
            .mapToDouble(Bracket::uncertainty)
            .reduce(Search.STEP, Math::max);
    Estimate estimate = Estimate.of(rates, step * Estimate.of(rates).value());
    return Optional.of(
        new Estimate(
            estimate.value(),
            estimate.interval(),
            estimate.trials(),
            atLeast() ? Bound.LOWER : Bound.NONE));
  }

  static History history(List<Bracket> repeats, double load) {
    return History.byLoad(repeats.stream().flatMap(each -> each.windows().stream()).toList(), load);
  }

  /**
   * The rate to confirm. Rounding never takes it past one that was tried, and so past the cap. It
   * stays under every rate that was missed, since a repeat that held that rate may have been lucky.
   */
  OptionalDouble candidate() {
    if (rate().isEmpty()) {
      return OptionalDouble.empty();
    }
    List<Double> rates = counted().stream().map(Bracket::worthConfirming).toList();
    double mean = Math.min(Search.rounded(Estimate.of(rates).value()), Collections.max(rates));
    double lowestMiss =
        repeats.stream()
            .flatMap(each -> each.probes().stream())
            .filter(Probe::missedGoal)
            .mapToDouble(Probe::rate)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return OptionalDouble.of(
        mean < lowestMiss
            ? mean
            : Math.max(lowest, Search.rounded(lowestMiss / (1 + Search.STEP))));
  }

  /** Whether the service missed the goal even at the lowest rate that can be tried. */
  boolean holdsNothing() {
    return repeats.stream().anyMatch(this::heldNothing);
  }

  /** Whether something other than the service ended the search in any repeat. */
  boolean atLeast() {
    return !holdsNothing()
        && counted().stream().anyMatch(each -> limitOf(each).source() != Limit.Source.SERVICE);
  }

  /**
   * The commonest limit, of those that make the rate a lower bound if any does, as the repeat that
   * went highest met it. One repeat that leaves the blame in doubt leaves it so for all.
   */
  Optional<Limit> limit() {
    List<Bracket> telling =
        holdsNothing()
            ? repeats.stream().filter(this::heldNothing).toList()
            : counted().isEmpty() ? repeats : counted();
    List<Limit> limits =
        telling.stream()
            .sorted(Comparator.comparingDouble(each -> -each.rate().orElse(0)))
            .map(this::limitOf)
            .filter(limit -> !atLeast() || limit.source() != Limit.Source.SERVICE)
            .toList();
    List<?> kinds = limits.stream().map(Limit::kind).toList();
    return limits.stream()
        .max(
            Comparator.comparing((Limit limit) -> limit.source() == Limit.Source.UNKNOWN)
                .thenComparingInt(limit -> Collections.frequency(kinds, limit.kind())));
  }

  /** The repeats that found a rate. */
  List<Bracket> counted() {
    return repeats.stream().filter(each -> each.best().isPresent()).toList();
  }

  Limit limitOf(Bracket repeat) {
    return repeat.limit().orElse(cap.limit());
  }

  /** The rate from which the queue has no steady state; infinite if it is not known. */
  double ceiling() {
    return repeats.stream()
        .flatMap(each -> each.probes().stream())
        .mapToDouble(Probe::ceiling)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private boolean heldNothing(Bracket repeat) {
    return repeat.held().isEmpty()
        && repeat
            .missed()
            .filter(probe -> probe.missedGoal() && probe.rate() <= lowest)
            .isPresent();
  }
}

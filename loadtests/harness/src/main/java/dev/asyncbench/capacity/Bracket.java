package dev.asyncbench.capacity;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.analysis.GoalVerdict.Reason;
import dev.asyncbench.analysis.Observation;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What the probes of one trial, in the order that they ran, say of a service's capacity.
 *
 * @param replaced the windows that were sent again with a longer lead-in, and are no probes
 */
record Bracket(List<Probe> probes, List<Observation> replaced) {
  Bracket(List<Probe> probes) {
    this(probes, List.of());
  }

  /** How much higher a probe may be and still say what ran out. */
  private static final double NEARBY = 1.5;

  /** The probe of the highest rate that was held. */
  Optional<Probe> held() {
    return probes.stream().filter(Probe::held).max(Comparator.comparingDouble(Probe::rate));
  }

  /** The last probe of the lowest rate above that. */
  Optional<Probe> missed() {
    double held = held().map(Probe::rate).orElse(0.0);
    return probes.reversed().stream()
        .filter(probe -> probe.rate() > held)
        .min(Comparator.comparingDouble(Probe::rate));
  }

  List<Observation> windows() {
    return Stream.concat(replaced.stream(), probes.stream().map(Probe::observation)).toList();
  }

  /**
   * The probe that its rate rests on. A search of format 1 took a rate at the ceiling for held, so
   * it may have tried none lower.
   */
  Optional<Probe> best() {
    return held().or(() -> missed().filter(Probe::onlyAtCeiling));
  }

  /** The rate that it found: the one held, or else one step under the ceiling. */
  OptionalDouble rate() {
    return best().stream()
        .mapToDouble(
            best -> best.held() ? best.rate() : Search.rounded(best.ceiling() / (1 + Search.STEP)))
        .findFirst();
  }

  /** Its rate, or the next if that lacked only the long window that a confirmation has. */
  double worthConfirming() {
    return missed().filter(Probe::undecided).map(Probe::rate).orElse(rate().orElseThrow());
  }

  /** Whether a validity problem, and not the service, is what closes the bracket. */
  boolean spoiled() {
    return missed().filter(probe -> !probe.valid()).isPresent();
  }

  /** The distance between its ends, as a share of the lower; 0 if it lacks one. */
  double width() {
    return distanceTo(missed());
  }

  /** The same, up to the first rate that was shown to be too high where one was undecided. */
  double uncertainty() {
    return distanceTo(missed().map(missed -> missed.undecided() ? telling(missed) : missed));
  }

  /** Whether its best probe was measured before the service had been sent more. */
  boolean heldFresh() {
    return best()
        .filter(
            best ->
                probes.subList(0, probes.indexOf(best)).stream()
                    .allMatch(earlier -> earlier.rate() <= best.rate()))
        .isPresent();
  }

  /** Empty if nothing was missed, so a search ended at its cap. */
  Optional<Limit> limit() {
    return missed().map(this::telling).map(probe -> requireNonNull(probe.limit()).at(probe.rate()));
  }

  /** Just past the edge, the cause can be too faint to see. A little further it is plain. */
  private Probe telling(Probe missed) {
    if (missed.undecided()) {
      return nearby(missed, Probe::missedGoal);
    }
    Limit limit = requireNonNull(missed.limit());
    return limit.is(Reason.LATENCY) || limit.is(Reason.OVERLOADED) || limit.is(Reason.STUCK)
        ? nearby(
            missed, probe -> probe.valid() && probe.observation().assessment().bottleneck() != null)
        : missed;
  }

  private Probe nearby(Probe missed, Predicate<Probe> tells) {
    return probes.stream()
        .filter(probe -> probe.rate() > missed.rate() && probe.rate() <= NEARBY * missed.rate())
        .filter(tells)
        .min(Comparator.comparingDouble(Probe::rate))
        .orElse(missed);
  }

  private double distanceTo(Optional<Probe> high) {
    return held().flatMap(low -> high.map(each -> each.rate() / low.rate() - 1)).orElse(0.0);
  }
}

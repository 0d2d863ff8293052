package dev.asyncbench.capacity;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.report.Numbers;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What the probes of one repeat, in the order that they ran, say of a service's capacity. */
record Bracket(List<Probe> probes) {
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

  /** Whether a validity problem, and not the service, is what closes the bracket. */
  boolean spoiled() {
    return missed().filter(probe -> !probe.valid()).isPresent();
  }

  /** The distance between its ends, as a share of the lower; 0 if it lacks one. */
  double width() {
    return held().flatMap(low -> missed().map(high -> high.rate() / low.rate() - 1)).orElse(0.0);
  }

  /** Whether the held rate was measured before the service had been sent more. */
  boolean heldFresh() {
    return held()
        .filter(
            held ->
                probes.subList(0, probes.indexOf(held)).stream()
                    .allMatch(earlier -> earlier.rate() <= held.rate()))
        .isPresent();
  }

  /** Empty if nothing was missed, so the search ended at its cap. */
  Optional<Limit> limit() {
    return missed()
        .map(
            missed -> {
              // Just past the edge, the cause can be too faint to see. A little further it is
              // plain.
              Probe telling =
                  vague(missed)
                      ? probes.stream()
                          .filter(
                              probe ->
                                  probe.rate() > missed.rate()
                                      && probe.rate() <= NEARBY * missed.rate())
                          .filter(
                              probe ->
                                  probe.valid()
                                      && probe.observation().assessment().bottleneck() != null)
                          .min(Comparator.comparingDouble(Probe::rate))
                          .orElse(missed)
                      : missed;
              Limit limit = requireNonNull(telling.limit());
              return new Limit(
                  limit.key(),
                  limit.source(),
                  "at %s a second, %s".formatted(Numbers.digits(telling.rate()), limit.seen()));
            });
  }

  private static boolean vague(Probe probe) {
    return Set.of(Probe.LATENCY, Probe.OVERLOAD).contains(requireNonNull(probe.limit()).key());
  }
}

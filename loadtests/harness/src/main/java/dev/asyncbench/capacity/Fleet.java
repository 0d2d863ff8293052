package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Interval;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.theory.RateCeiling;
import dev.asyncbench.theory.Theory;
import java.util.Optional;

/**
 * The instances of one service that a peak needs.
 *
 * @param instances an upper bound if its capacity is a lower one; empty if it has none, or a
 *     backend is in the way
 * @param sharedCeiling that of a backend, which all instances share, if it is at or under the peak
 */
record Fleet(
    Capacity capacity,
    Optional<Estimate> instances,
    Optional<Estimate> cost,
    Optional<RateCeiling> sharedCeiling) {
  static Fleet of(Experiment experiment, Capacity capacity, Peak peak) {
    Optional<RateCeiling> shared =
        Theory.of(experiment, capacity.service()).rateCeilings(Integer.MAX_VALUE).stream()
            .filter(
                ceiling ->
                    ceiling.resource() == RateCeiling.Resource.BACKEND
                        && ceiling.rate() <= peak.rate())
            .findFirst();
    boolean backendGaveOut =
        capacity.limit().filter(limit -> limit.source() == Limit.Source.BACKEND).isPresent();
    Optional<Estimate> instances =
        capacity
            .rate()
            .filter(rate -> shared.isEmpty() && !(backendGaveOut && rate.value() < peak.rate()))
            .map(
                rate -> {
                  Interval across = rate.interval();
                  return new Estimate(
                      peak.instancesAt(rate.value()),
                      across == null || across.low() <= 0
                          ? null
                          : new Interval(
                              peak.instancesAt(across.high()), peak.instancesAt(across.low())),
                      rate.trials(),
                      rate.bound() == Bound.LOWER ? Bound.UPPER : Bound.NONE);
                });
    Double price = peak.instanceCost();
    return new Fleet(
        capacity,
        instances,
        price == null ? Optional.empty() : instances.map(count -> count.map(each -> each * price)),
        shared);
  }

  String service() {
    return capacity.service().name();
  }

  /** Only confirmed capacities whose intervals are apart show an order. */
  boolean fewerThan(Fleet other) {
    return capacity.confirmed()
        && other.capacity.confirmed()
        && instances.isPresent()
        && other.instances.isPresent()
        && instances.get().atMost() < other.instances.get().atLeast();
  }
}

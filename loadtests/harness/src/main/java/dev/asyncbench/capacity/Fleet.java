package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Interval;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.theory.RateCeiling;
import dev.asyncbench.theory.Theory;
import dev.asyncbench.workload.Backend;
import java.util.Optional;
import java.util.stream.Stream;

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
        Stream.concat(
                Theory.of(experiment, capacity.service()).rateCeilings(Integer.MAX_VALUE).stream()
                    .filter(ceiling -> ceiling.resource() == RateCeiling.Resource.BACKEND),
                experiment.backends().stream()
                    .flatMap(backend -> measuredCeiling(experiment, backend, capacity).stream()))
            .filter(ceiling -> ceiling.rate() <= peak.rate())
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

  /** A user's service need not say which calls it makes, since the backends have counted them. */
  private static Optional<RateCeiling> measuredCeiling(
      Experiment experiment, Backend backend, Capacity capacity) {
    String counter =
        experiment.backends().size() == 1
            ? Meters.BACKEND_CALLS
            : Meters.series(Meters.BACKEND_CALLS, backend.name());
    return capacity.probes().reversed().stream()
        .filter(probe -> probe.held() && !capacity.service().traits().followsWorkload())
        .flatMapToDouble(probe -> probe.observation().level().callsPerRequest(counter).stream())
        .limit(1)
        .filter(calls -> calls > 0)
        .mapToObj(
            calls ->
                Theory.ofOneCall(experiment, backend).rateCeilings(Integer.MAX_VALUE).stream()
                    .filter(ceiling -> ceiling.resource() == RateCeiling.Resource.BACKEND)
                    .findFirst()
                    .map(
                        ceiling ->
                            new RateCeiling(
                                ceiling.rate() / calls,
                                ceiling.resource(),
                                "it serves %s calls a second, and got %s for each request"
                                    .formatted(
                                        Numbers.digits(ceiling.rate()), Numbers.digits(calls)))))
        .flatMap(Optional::stream)
        .findFirst();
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

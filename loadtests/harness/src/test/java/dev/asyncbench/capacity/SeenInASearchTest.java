package dev.asyncbench.capacity;

import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.program;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;

/** A search keeps what it has seen. */
class SeenInASearchTest {
  @Test
  void aStallAtAnyLoadLeavesNoRateAndNoCountOfInstances() {
    var search = new Searches(_ -> program("a").serving(200).stalling(9, 28, 1.5)).confirming();
    Capacities results = search.search(1, 1);
    Capacity capacity = results.services().getFirst();

    assertThat(capacity.confirmed()).isFalse();
    assertThat(capacity.limit().orElseThrow().key()).isEqualTo("stall");
    assertThat(capacity.confirmation().orElseThrow().tries().probes())
        .hasSize(Confirmation.MOST_STALLS);
    assertThat(
            Fleet.of(results.run().experiment(), capacity, new Peak(5000, 0.3, null)).instances())
        .isEmpty();
  }

  @Test
  void aStallOfHighRatesAloneIsClearedByALongWindowBelowThem() {
    Capacity capacity =
        new Searches(rate -> rate > 300 ? program("a").stalling(8, 5, 1.5) : program("a"))
            .confirming()
            .search(1, 1)
            .services()
            .getFirst();

    assertThat(capacity.rate().orElseThrow().value()).isBetween(270.0, 300.0);
    assertThat(capacity.sustained().orElseThrow().observation().level().window())
        .isGreaterThanOrEqualTo(Duration.ofMinutes(2));
  }

  @Test
  void aConfirmationOutlastsTheAgeAtWhichAProbeDied() {
    Capacity capacity =
        new Searches(_ -> program("a").serving(200).dyingAfter(45))
            .confirming()
            .search(1, 1)
            .services()
            .getFirst();

    assertThat(capacity.confirmed()).isFalse();
    assertThat(capacity.limit().orElseThrow().key()).isEqualTo("crash");
  }

  @Test
  void aConfirmationStartsUnderEveryRateThatWasMissed() {
    var windows = new AtomicInteger();
    var search =
        new Searches(
                program("a"),
                rate ->
                    program("a")
                        .failing(rate > (windows.incrementAndGet() <= 6 ? 400 : 500) ? 0.1 : 0))
            .confirming();
    Capacity capacity = search.search(1, 3).services().getFirst();
    double lowestMiss =
        capacity.probes().stream()
            .filter(Probe::missedGoal)
            .mapToDouble(Probe::rate)
            .min()
            .orElseThrow();

    assertThat(capacity.found().rate().orElseThrow().value()).isGreaterThan(lowestMiss);
    assertThat(capacity.sustained().orElseThrow().rate()).isLessThan(lowestMiss);
  }

  @Test
  void aStatedShareOfFailuresIsConfirmedOnlyByEnoughRequests() {
    DoubleFunction<Capacity> within =
        share ->
            new Searches(_ -> async("a"))
                .capped(200)
                .within(new Goal(Duration.ofMillis(750), share))
                .confirming()
                .search(1, 1)
                .services()
                .getFirst();

    assertThat(within.apply(1e-4).sustained().orElseThrow().observation().level().window())
        .hasSeconds(200);
    assertThat(within.apply(1e-6).confirmed()).isFalse();
    assertThat(within.apply(1e-6).confirmation().orElseThrow().tries().probes()).hasSize(1);
  }

  @Test
  void failuresThatEndASearchAreNamedByTheirStatus() {
    assertThat(
            CapacityWords.of(
                    new Searches(rate -> program("a").failing(rate > 300 ? 1 : 0)).search(1, 1))
                .getLast())
        .contains("failed (status 500)");
  }

  @Test
  void aBackendThatCountedTooManyCallsForThePeakLeavesNoCount() {
    Capacities results =
        new Searches(_ -> program("a").serving(100))
            .with(run -> run.workload(null).backendCapacity(500))
            .confirming()
            .search(1, 1);
    DoubleFunction<Fleet> forPeak =
        rate ->
            Fleet.of(
                results.run().experiment(),
                results.services().getFirst(),
                new Peak(rate, 0.3, null));

    assertThat(forPeak.apply(5000).instances()).isEmpty();
    assertThat(forPeak.apply(5000).sharedCeiling().orElseThrow().rate())
        .isCloseTo(1000, withinPercentage(1));
    assertThat(forPeak.apply(900).instances()).isPresent();
  }
}

package dev.asyncbench.capacity;

import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.pool;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Levels;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.validity.Stability;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SearchTest {
  @Test
  void findsAKnownCeilingWithinFivePercentInFewProbes() {
    for (int seed = 1; seed <= 30; seed++) {
      var simulation =
          new Searches(_ -> pool("pool", 200).edited(SearchTest::withNoGaugeOfBusyThreads));
      Capacity found = simulation.search(seed, 3).services().getFirst();
      Estimate rate = found.rate().orElseThrow();
      assertThat(rate.value()).as("seed " + seed).isCloseTo(400, withinPercentage(5));
      assertThat(rate.value() - rate.atLeast())
          .isGreaterThanOrEqualTo(0.995 * Search.STEP * rate.value());
      assertThat(rate.atMost())
          .isBetween(Math.min(400, (1 + 0.995 * Search.STEP) * rate.value()), 400.0);
      assertThat(found.probes()).filteredOn(Probe::held).allMatch(probe -> probe.rate() < 400);
      assertThat(found.limit().orElseThrow().key()).isEqualTo("threads");
      assertThat(found.atLeast()).isFalse();
      assertThat(simulation.rates()).hasSizeLessThanOrEqualTo(14);
    }
  }

  @Test
  void findsTheCeilingWhateverWasPredicted() {
    for (double predicted : new double[] {40, 300, 520, 200_000}) {
      assertThat(rate(new Searches(_ -> async("a").serving(200)).predicting(predicted)))
          .isCloseTo(400, withinPercentage(5));
    }
    assertThat(rate(new Searches(_ -> pool("pool", 1300)))).isCloseTo(2600, withinPercentage(5));
  }

  @Test
  void noProbeCanShowThatABuiltInServiceHoldsItsCeiling() {
    var builtIn = new Service.BuiltIn(ModelSettings.defaults(Model.POOL));
    assertThat(rate(new Searches(_ -> async("a").kind(builtIn)).capped(600), 1))
        .isBetween(384.0, 399.0);
  }

  @Test
  void anUndecidedProbeIsNoPassAndIsTriedForLonger() {
    int undecidedSearches = 0;
    for (int seed = 1; seed <= 10; seed++) {
      List<Probe> probes =
          new Searches(_ -> pool("a", 200).atUrl())
              .within(Duration.ofSeconds(3))
              .predicting(400)
              .search(seed, 1)
              .services()
              .getFirst()
              .probes();
      assertThat(probes)
          .filteredOn(Probe::held)
          .allMatch(
              probe -> probe.observation().assessment().stability(Route.ALL) == Stability.STEADY);
      Optional<Probe> first = probes.stream().filter(Probe::undecided).findFirst();
      if (first.isPresent()) {
        undecidedSearches++;
        Probe again = probes.get(probes.indexOf(first.get()) + 1);
        assertThat(again.rate()).isEqualTo(first.get().rate());
        assertThat(again.observation().level().window()).isEqualTo(Duration.ofSeconds(8));
      }
    }
    assertThat(undecidedSearches).isPositive();
  }

  @Test
  void bracketsAnyEdgeToOneStep() {
    var random = new SplittableRandom(1);
    for (int i = 0; i < 15; i++) {
      double edge = Math.exp(random.nextDouble(Math.log(10), Math.log(3000)));
      Capacity found =
          new Searches(rate -> async("a").failing(rate > edge ? 0.1 : 0))
              .search(i, 2)
              .services()
              .getFirst();
      assertThat(found.rate().orElseThrow().value()).isBetween(edge / 1.041, edge);
      assertThat(found.limit().orElseThrow().key()).isEqualTo("failures");
    }
  }

  @Test
  void aLateGeneratorGivesALowerBound() {
    var simulation = new Searches(rate -> async("a").invalidAttempts(rate > 3000 ? 1 : 0));
    Capacities results = simulation.search(1, 3);
    Capacity found = results.services().getFirst();
    assertThat(found.rate().orElseThrow().value()).isBetween(2400.0, 3000.0);
    assertThat(found.rate().orElseThrow().atMost()).isInfinite();
    assertThat(results.terminal(false)).contains("at least", "generator-late");
    assertThat(simulation.rates()).hasSizeLessThanOrEqualTo(14);
  }

  @Test
  void aQueueAtTheBackendGivesALowerBound() {
    Capacity found =
        new Searches(_ -> pool("a", 200).edited(SearchTest::queueingAtTheBackend))
            .search(1, 3)
            .services()
            .getFirst();
    assertThat(found.atLeast()).isTrue();
    assertThat(found.limit().orElseThrow().key()).isEqualTo("backend");
  }

  @Test
  void oneInvalidProbeIsTriedAgain() {
    var calls = new AtomicInteger();
    var simulation =
        new Searches(
            pool("pool", 200),
            _ -> pool("pool", 200).invalidAttempts(calls.getAndIncrement() == 0 ? 1 : 0));
    assertThat(simulation.search(1, 1).services().getFirst().atLeast()).isFalse();
    assertThat(simulation.rates()).startsWith(400.0, 400.0);
  }

  @Test
  void aProbeThatFilledTheHarnessesCpusIsNotTriedAgain() {
    var simulation =
        new Searches(
            rate ->
                rate > 3000
                    ? async("a").invalidAttempts(1).edited(SearchTest::generatorNeverIdle)
                    : async("a"));
    assertThat(rate(simulation, 1)).isBetween(2400.0, 3000.0);
    assertThat(simulation.rates()).anyMatch(rate -> rate > 3000).doesNotHaveDuplicates();
  }

  @Test
  void theLimitIsToldByTheRepeatThatWentHighest() {
    var late = new AtomicInteger(2);
    var simulation =
        new Searches(
                rate ->
                    async("a")
                        .invalidAttempts(
                            rate > 3000 || (rate > 1000 && late.getAndDecrement() > 0) ? 1 : 0))
            .predicting(1000);
    Capacity found = simulation.search(1, 2).services().getFirst();
    assertThat(found.found().repeats().getFirst().missed().orElseThrow().rate()).isLessThan(1100);
    assertThat(found.limit().orElseThrow().seen()).startsWith("at 3,");
  }

  @Test
  void aDisturbedMachineGivesNoFigure() {
    var simulation = new Searches(_ -> async("a").invalidAttempts(1));
    Capacities results = simulation.search(1, 1);
    assertThat(results.allMeasured()).isFalse();
    assertThat(CapacityFiles.csv(results)).contains("a,,generator-late");
    assertThat(simulation.rates()).hasSizeLessThanOrEqualTo(7);
  }

  @Test
  void neverSendsMoreThanTheCap() {
    var simulation = new Searches(_ -> async("a")).predicting(5000).capped(1234.5);
    assertThat(CapacityFiles.csv(simulation.search(1, 3)))
        .contains("a,1234.5,highest-level")
        .contains(",,true,3,");
    assertThat(simulation.rates()).containsOnly(1234.5);
  }

  @Test
  void aServiceThatIsAlwaysTooSlowHoldsNothing() {
    Capacities results = new Searches(_ -> async("a").slower(2)).search(1, 1);
    assertThat(results.allMeasured()).isTrue();
    assertThat(results.allHoldSomeRate()).isFalse();
    assertThat(CapacityFiles.csv(results)).contains("a,0,latency");
  }

  @Test
  void memoryThatFollowsAHigherRateIsAnUpperBound() {
    Capacity once =
        new Searches(rate -> async("a").failing(rate > 500 ? 0.1 : 0))
            .search(1, 1)
            .services()
            .getFirst();
    Capacity twice =
        new Searches(rate -> async("a").failing(rate > 500 ? 0.1 : 0))
            .search(1, 2)
            .services()
            .getFirst();
    assertThat(once.there(Figure.RSS).orElseThrow().bound()).isEqualTo(Bound.UPPER);
    assertThat(twice.there(Figure.RSS).orElseThrow().bound()).isEqualTo(Bound.NONE);
  }

  private static double rate(Searches simulation) {
    return rate(simulation, 3);
  }

  private static double rate(Searches simulation, int repeats) {
    return simulation.search(1, repeats).services().getFirst().rate().orElseThrow().value();
  }

  private static LevelData withNoGaugeOfBusyThreads(LevelData level) {
    return Levels.withTimeline(
        level,
        level.timeline().stream()
            .map(
                tick ->
                    new LevelData.Tick(
                        tick.seconds(), tick.readings().only(Set.of(Meters.POOL_QUEUED))))
            .toList());
  }

  private static LevelData generatorNeverIdle(LevelData level) {
    var opened =
        new Readings(
            Map.of(
                ProcessMeters.CLOCK,
                0.0,
                ProcessMeters.CPU_COUNT,
                1.0,
                ProcessMeters.IDLE_SECONDS,
                0.0));
    Readings closed = opened.with(new Readings(Map.of(ProcessMeters.CLOCK, 4.0)));
    return Levels.withGenerator(level, new RoleReadings(opened, opened, closed, closed));
  }

  private static LevelData queueingAtTheBackend(LevelData level) {
    List<LevelData.Tick> timeline =
        level.timeline().stream()
            .map(
                tick ->
                    new LevelData.Tick(
                        tick.seconds(),
                        tick.readings()
                            .with(
                                new Readings(
                                    Map.of(
                                        Meters.BACKEND_QUEUED,
                                        tick.readings().get(Meters.POOL_QUEUED).orElseThrow())))))
            .toList();
    return Levels.withTimeline(level, timeline);
  }
}

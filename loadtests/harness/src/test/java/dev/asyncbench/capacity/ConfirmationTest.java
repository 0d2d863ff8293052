package dev.asyncbench.capacity;

import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.pool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Levels;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfirmationTest {
  private static final double BACKEND_SECONDS = 0.5;
  private static final int SEEDS = 5;

  @ParameterizedTest
  @CsvSource({
    "200, 750, false, 0.93",
    "200, 750, true, 0.93",
    "200, 3000, true, 0.92",
    "20, 750, false, 0.8",
    "20, 750, true, 0.8",
    "20, 3000, true, 0.8"
  })
  void theConfirmedRateHoldsInALongRun(int threads, int p99, boolean users, double leastShare) {
    double truth = trueCapacity(threads, p99);
    List<Double> rates = new ArrayList<>();
    for (int seed = 1; seed <= SEEDS; seed++) {
      var simulation =
          new Searches(_ -> users ? pool("a", threads).atUrl() : pool("a", threads))
              .within(Duration.ofMillis(p99))
              .confirming();

      Capacity capacity = simulation.search(seed, 1).services().getFirst();
      assertThat(capacity.confirmed()).as("seed " + seed).isTrue();
      rates.add(capacity.rate().orElseThrow().value());
    }
    assertThat(rates).allSatisfy(rate -> assertThat(rate).isLessThan(threads / BACKEND_SECONDS));
    // One window can be lucky, by about the chance in its count.
    assertThat(rates).allSatisfy(rate -> assertThat(rate / truth).isBetween(leastShare, 1.02));
    assertThat(rates).filteredOn(rate -> rate > truth).hasSizeLessThanOrEqualTo(SEEDS / 5);
  }

  @Test
  void aRateThatTheProbesLeftUndecidedIsPutToTheLongWindow() {
    int undecided = 0;
    for (int seed = 1; seed <= 10; seed++) {
      Capacity capacity =
          new Searches(_ -> pool("a", 200).atUrl())
              .within(Duration.ofSeconds(3))
              .predicting(400)
              .confirming()
              .search(seed, 1)
              .services()
              .getFirst();
      Probe next = capacity.found().repeats().getFirst().missed().orElseThrow();
      if (next.undecided()) {
        undecided++;
        assertThat(capacity.confirmation().orElseThrow().tries().probes().getFirst().rate())
            .isEqualTo(next.rate());
      }
    }
    assertThat(undecided).isPositive();
  }

  @Test
  void aCountThatFellShortDoesNotConfirmTheRateThatWasTried() {
    int fellShort = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
      Capacity capacity =
          new Searches(_ -> async("a"))
              .capped(100)
              .with(run -> run.routes("read", "write"))
              .confirming()
              .search(seed, 1)
              .services()
              .getFirst();
      var level = capacity.sustained().orElseThrow().observation().level();
      double seconds = level.window().toMillis() / 1e3;
      double rate = capacity.rate().orElseThrow().value();
      assertThat(rate).isBetween(90.0, 100.0);
      for (LoadResult.RouteResult route : level.client().routes()) {
        assertThat(rate / 2 * seconds).isLessThanOrEqualTo((double) route.scheduled());
      }
      fellShort += level.client().total().scheduled() < 100 * seconds ? 1 : 0;
    }
    assertThat(fellShort).isPositive();
  }

  @Test
  void stepsDownToWhatIsSustainedAndGivesThatWindowsFigures() {
    Capacities results =
        new Searches(_ -> async("a"))
            .capped(500)
            .confirming(rate -> async("a").slower(1.2).failing(rate > 450 ? 0.1 : 0))
            .search(1, 3);
    Capacity capacity = results.services().getFirst();
    Estimate rate = capacity.rate().orElseThrow();

    assertThat(capacity.confirmation().orElseThrow().tries().probes())
        .extracting(Probe::rate)
        .containsExactly(500.0, 490.0, 470.0, 442.0);
    assertThat(rate.value()).isBetween(420.0, 442.0);
    assertThat(rate.atLeast()).isLessThan(rate.value());
    assertThat(rate.atMost()).isBetween(450.0, 490.0);
    assertThat(capacity.there(Figure.P99).orElseThrow().value()).isGreaterThan(600);
    assertThat(CapacityWords.of(results).getFirst())
        .contains("confirmed for 32 s", "in the confirmation, at 470 a second", "failures");
  }

  @Test
  void aRateThatNoLongWindowHoldsIsNoCapacity() {
    Capacities results =
        new Searches(_ -> async("a"))
            .capped(500)
            .confirming(_ -> async("a").failing(0.1))
            .search(1, 1);

    assertThat(results.services().getFirst().confirmation().orElseThrow().tries().probes())
        .hasSize(Confirmation.MOST_RATES);
    assertThat(results.allMeasured()).isTrue();
    assertThat(results.allHoldSomeRate()).isFalse();
    assertThat(CapacityFiles.csv(results)).contains("a,,failures,,366,false,");
    assertThat(CapacityWords.of(results).getFirst()).startsWith("a has no confirmed capacity.");
  }

  @Test
  void anInvalidConfirmationConfirmsNothing() {
    Capacities results =
        new Searches(_ -> async("a"))
            .capped(500)
            .confirming(_ -> async("a").invalidAttempts(1))
            .search(1, 1);

    assertThat(results.allMeasured()).isFalse();
    assertThat(results.json()).containsPattern("\"confirmed\" ?: false");
    assertThat(CapacityWords.of(results).getFirst())
        .contains("not confirmed", "could not be judged (generator-late)");
  }

  @Test
  void onePauseDoesNotLowerTheRate() {
    var windows = new AtomicInteger();
    var simulation =
        new Searches(_ -> async("a"))
            .capped(500)
            .confirming(_ -> async("a").invalidAttempts(windows.getAndIncrement() == 0 ? 1 : 0));

    assertThat(simulation.search(1, 1).services().getFirst().confirmed()).isTrue();
    assertThat(simulation.rates()).containsExactly(500.0, 500.0, 500.0);
  }

  @ParameterizedTest
  @CsvSource({"3, 4, 500", "5, 6, 400", "100, 30, 0"})
  void aNeighbourThatTakesTheCpuLowersTheRateOnlyOnceTheRetakesAreSpent(
      int disturbed, int tries, double held) {
    var windows = new AtomicInteger();
    Bracket confirmation =
        new Searches(_ -> async("a"))
            .capped(500)
            .confirming(
                _ ->
                    windows.getAndIncrement() < disturbed
                        ? async("a").edited(ConfirmationTest::withCpuStolen)
                        : async("a"))
            .search(1, 1)
            .services()
            .getFirst()
            .confirmation()
            .orElseThrow()
            .tries();

    assertThat(confirmation.probes()).hasSize(tries);
    assertThat(confirmation.rate().orElse(0)).isEqualTo(held);
  }

  @Test
  void aSearchThatWasStoppedBeforeItsConfirmationSaysSo() {
    Capacities results = new Searches(_ -> async("a")).capped(500).search(1, 1);

    assertThat(results.complete()).isFalse();
    assertThat(results.terminal(false)).contains("not confirmed").doesNotContain("a holds");
  }

  @Test
  void itsWindowIsLongerThanAProbesAndBounded() {
    assertThat(List.of(1, 4, 10, 60, 300))
        .extracting(seconds -> Confirmation.window(Duration.ofSeconds(seconds)).toSeconds())
        .containsExactly(8L, 32L, 80L, 120L, 600L);
  }

  private static LevelData withCpuStolen(LevelData level) {
    RoleReadings service = level.service();
    double stolen = level.window().toSeconds() / 2.0;
    return Levels.withReadings(
        level,
        new RoleReadings(
            service.before(),
            service.opened().with(new Readings(Map.of(ProcessMeters.STEAL_SECONDS, 0.0))),
            service.closed().with(new Readings(Map.of(ProcessMeters.STEAL_SECONDS, stolen))),
            service.after()),
        level.backend());
  }

  /** The highest rate at which a million Poisson arrivals keep the p99. */
  private static double trueCapacity(int threads, int p99Millis) {
    double low = 0;
    double high = threads / BACKEND_SECONDS;
    for (int i = 0; i < 11; i++) {
      double middle = (low + high) / 2;
      if (longRunP99(threads, middle) <= p99Millis) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static long longRunP99(int threads, double rate) {
    var random = new SplittableRandom(1);
    var millis = new Histogram(3);
    double[] freeAt = new double[threads];
    double now = 0;
    for (int request = 0; request < 1_000_000; request++) {
      now += random.nextExponential() / rate;
      int thread = request % threads;
      freeAt[thread] = Math.max(now, freeAt[thread]) + BACKEND_SECONDS;
      millis.recordValue(Math.round((freeAt[thread] - now) * 1e3));
    }
    return millis.getValueAtPercentile(99);
  }
}

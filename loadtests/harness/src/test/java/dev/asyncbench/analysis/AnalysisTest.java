package dev.asyncbench.analysis;

import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.pool;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.Bottleneck;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class AnalysisTest {
  private static double value(Point point, Figure figure) {
    return point.estimate(figure).orElseThrow().value();
  }

  private static Point only(SimulatedRun run) {
    return run.levels(100).analyse().points().getFirst();
  }

  private static Difference latency(SimulatedRun run) {
    Results results = run.levels(50).analyse();
    return results.toBaseline(results.points().getLast(), Figure.P50).orElseThrow().difference();
  }

  @Test
  void figuresComeOutAsArithmeticSays() {
    Results results = SimulatedRun.standard().analyse();
    Point pool = results.point("pool", 600).orElseThrow();
    assertThat(value(pool, Figure.SCHEDULED)).isEqualTo(3 * 600 * 4);
    assertThat(value(pool, Figure.THROUGHPUT)).isCloseTo(400, withinPercentage(1));
    assertThat(value(pool, Figure.THREADS_PEAK)).isCloseTo(214, within(1e-6));
    assertThat(value(pool, Figure.CPU)).isCloseTo(100, within(1e-6));
    assertThat(value(pool, Figure.COMPILER_CPU)).isCloseTo(10, within(1e-6));
    assertThat(pool.health().overloaded()).isTrue();
    assertThat(pool.measurement().bottleneck()).contains(Bottleneck.THREADS);
    assertThat(pool.estimate(Figure.P50).orElseThrow().bound()).isEqualTo(Bound.LOWER);
    Point netty = results.point("netty", 600).orElseThrow();
    assertThat(results.toBaseline(netty, Figure.THROUGHPUT).orElseThrow().difference())
        .isEqualTo(Difference.HIGHER);
    assertThat(results.toBaseline(netty, Figure.P50)).isEmpty();
    assertThat(results.complete()).isTrue();
  }

  @Test
  void whatWasNotMeasuredIsAbsent() {
    Point point = only(SimulatedRun.of(async("a")));
    assertThat(point.measurement().figures())
        .containsKey(Figure.P90)
        .doesNotContainKeys(
            Figure.P99,
            Figure.SLOW_SHARE,
            Figure.STACKS,
            Figure.STALENESS,
            Figure.DETACHED_FAILED_SHARE,
            Figure.BACKEND_PEAK_OVER_MEAN);
    assertThat(only(SimulatedRun.of(async("a")).window(Duration.ofSeconds(5))).series(Figure.P99))
        .isPresent();
    assertThat(only(SimulatedRun.of(async("a").failing(1))).measurement().figures())
        .doesNotContainKeys(Figure.P50, Figure.MAX);
  }

  @Test
  void readsTheFiguresOfTheWorkload() {
    var zero =
        new Readings(
            Map.of(
                Meters.DETACHED_OK,
                0.0,
                Meters.DETACHED_FAILED,
                0.0,
                Meters.DETACHED_CANCELLED,
                0.0));
    var after =
        new Readings(
            Map.of(
                Meters.DETACHED_OK,
                70.0,
                Meters.DETACHED_FAILED,
                20.0,
                Meters.DETACHED_CANCELLED,
                10.0));
    var closed =
        new Readings(
            Map.of(
                Meters.STALENESS + Meters.PEAK,
                1.5,
                Meters.BACKEND_IN_FLIGHT + Meters.PEAK,
                30.0,
                Meters.BACKEND_IN_FLIGHT + Meters.MEAN,
                10.0));
    var role = new RoleReadings(zero, zero, closed, after);
    SimulatedService service = async("a").edited(was -> Levels.withReadings(was, role, role));
    Point point = only(SimulatedRun.of(service).slow(Duration.ofMillis(400)));
    assertThat(value(point, Figure.DETACHED_FAILED_SHARE)).isEqualTo(0.2);
    assertThat(value(point, Figure.DETACHED_CANCELLED_SHARE)).isEqualTo(0.1);
    assertThat(value(point, Figure.STALENESS)).isCloseTo(1500, within(1e-6));
    assertThat(value(point, Figure.BACKEND_PEAK_OVER_MEAN)).isCloseTo(3, within(1e-6));
    assertThat(value(point, Figure.SLOW_SHARE)).isEqualTo(1);
    assertThat(point.series(Figure.CPU)).isEmpty();
  }

  @Test
  void aUsersProgramPutsEveryServiceOnTheFiguresOfTheOs() {
    Point builtIn =
        only(
            SimulatedRun.of(
                async("netty"), async("mine").kind(new Service.Program(List.of("mine"), null))));
    assertThat(value(builtIn, Figure.THREADS_PEAK)).isCloseTo(22, within(1e-6));
    assertThat(value(builtIn, Figure.CPU)).isCloseTo(110, within(1e-6));
  }

  @Test
  void aPercentileThatReachesTheTimeoutIsALowerBound() {
    Point point = only(SimulatedRun.of(async("a").timingOut(0.2)));
    assertThat(point.estimate(Figure.P50).orElseThrow().bound()).isEqualTo(Bound.NONE);
    assertThat(point.estimate(Figure.P90).orElseThrow().bound()).isEqualTo(Bound.LOWER);
    assertThat(point.estimate(Figure.MEAN).orElseThrow().bound()).isEqualTo(Bound.LOWER);
  }

  @Test
  void namedRoutesHaveTheirOwnFiguresButNotThoseOfTheService() {
    Results results = SimulatedRun.of(async("a")).routes("x", "y").levels(100).analyse();
    assertThat(results.points()).extracting(Point::route).containsExactly("all", "x", "y");
    Point x = results.point("a", 100, "x").orElseThrow();
    assertThat(value(x, Figure.SCHEDULED)).isEqualTo(600);
    assertThat(x.series(Figure.THREADS_PEAK)).isEmpty();
  }

  @Test
  void theLaterAttemptCountsAndAnInvalidPointFeedsNothing() {
    Results cured =
        SimulatedRun.of(async("a"), async("b").invalidAttempts(1)).levels(50, 100).analyse();
    assertThat(cured.allValid()).isTrue();
    assertThat(cured.attempts().stream().flatMap(attempt -> attempt.replaced().stream()))
        .singleElement()
        .matches(replaced -> !replaced.assessment().valid());
    assertThat(cured.point("b", 100).orElseThrow().trials()).isEqualTo(3);

    Results spoilt =
        SimulatedRun.of(async("a").invalidAttempts(2), async("b")).levels(50, 100).analyse();
    assertThat(spoilt.allValid()).isFalse();
    assertThat(spoilt.valid("a", 100, Route.ALL)).isEmpty();
    assertThat(spoilt.comparisons())
        .isNotEmpty()
        .allMatch(comparison -> comparison.point().load() == 50);
  }

  @Test
  void aWholeTrialThatAnEarlierReleaseTriedAgainCountsByItsLaterAttempt() {
    SimulatedRun run = SimulatedRun.of(async("a")).levels(50).repeats(1);
    Trial spoilt =
        SimulatedRun.of(async("a").invalidAttempts(2))
            .levels(50)
            .repeats(1)
            .build()
            .trials()
            .getFirst();
    Trial good = run.build().trials().getFirst();
    var again = new Trial("a", 1, 2, good.seed(), good.started(), good.warmup(), good.levels());

    Results results =
        Analysis.of(
            new StoredRun(
                run.experiment(), run.build().environment(), null, List.of(spoilt, again)));

    assertThat(results.allValid()).isTrue();
    assertThat(results.attempts()).map(Attempt::counted).containsExactly(false, true);
  }

  @Test
  void identicalServicesGetNoWinner() {
    long winners =
        LongStream.range(0, 100)
            .mapToObj(
                seed ->
                    latency(
                        SimulatedRun.of(async("a").noisy(0.03), async("b").noisy(0.03)).seed(seed)))
            .filter(Difference::clear)
            .count();
    assertThat(winners).isLessThanOrEqualTo(2);
  }

  @Test
  void aDifferenceMustClearTheMarginAndTheNoiseFloor() {
    assertThat(latency(SimulatedRun.of(async("a"), async("b").slower(1.1))))
        .isEqualTo(Difference.HIGHER);
    assertThat(latency(SimulatedRun.of(async("a"), async("b").slower(0.9))))
        .isEqualTo(Difference.LOWER);
    assertThat(latency(SimulatedRun.of(async("a"), async("b").slower(1.03))))
        .isEqualTo(Difference.WITHIN_MARGIN);
    SimulatedRun quick =
        SimulatedRun.of(async("a"), async("b").slower(1.1)).latency(Duration.ofMillis(10));
    assertThat(latency(quick.noiseFloor(0.1)).clear()).isTrue();
    assertThat(latency(quick.noiseFloor(1.9)).clear()).isFalse();
    assertThat(latency(SimulatedRun.of(async("a"), async("b").slower(2)).repeats(2)))
        .isEqualTo(Difference.UNJUDGED);
  }

  @Test
  void sheddingLoadDoesNotWinOnLatency() {
    assertThat(latency(SimulatedRun.of(pool("a", 200), async("b").slower(0.5).failing(0.3))))
        .isEqualTo(Difference.NOT_COMPARABLE);
    assertThat(latency(SimulatedRun.of(pool("a", 200), async("b").slower(0.5).failing(0.05))))
        .isEqualTo(Difference.NOT_COMPARABLE);
  }
}

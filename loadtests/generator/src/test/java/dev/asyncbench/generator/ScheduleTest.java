package dev.asyncbench.generator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.asyncbench.role.LoadOrder;
import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ScheduleTest {
  private static long[] times(
      double rate, LoadOrder.Arrivals arrivals, Duration leadIn, Duration window, long seed) {
    LongStream.Builder times = LongStream.builder();
    new Schedule(new LoadOrder.Open(rate, arrivals), leadIn, window, new SplittableRandom(seed))
        .forEachRemaining(times);
    return times.build().toArray();
  }

  @Test
  void theWindowHoldsExactlyRateTimesDurationInOrder() {
    var random = new SplittableRandom(1);
    for (int i = 0; i < 300; i++) {
      double rate = random.nextDouble(0.1, 2000);
      Duration leadIn = Duration.ofMillis(random.nextInt(3) * 700L);
      Duration window = Duration.ofMillis(random.nextInt(1, 5000));
      long[] times =
          times(
              rate,
              random.nextBoolean() ? LoadOrder.Arrivals.EVEN : LoadOrder.Arrivals.POISSON,
              leadIn,
              window,
              i);

      assertThat(times).isSorted();
      assertThat(
              Arrays.stream(times)
                  .allMatch(time -> time >= -leadIn.toNanos() && time < window.toNanos()))
          .isTrue();
      assertThat(Arrays.stream(times).filter(time -> time >= 0).count())
          .isEqualTo(Math.round(rate * window.toMillis() / 1000));
    }
  }

  @Test
  void evenArrivalsAreOneGapApartAcrossTheStartOfTheWindow() {
    long[] times =
        times(100, LoadOrder.Arrivals.EVEN, Duration.ofSeconds(1), Duration.ofSeconds(1), 1);

    assertThat(IntStream.range(1, times.length).mapToLong(i -> times[i] - times[i - 1]))
        .hasSize(199)
        .containsOnly(10_000_000L);
  }

  @Test
  void poissonGapsAreExponential() {
    long[] times =
        times(1000, LoadOrder.Arrivals.POISSON, Duration.ZERO, Duration.ofSeconds(100), 1);

    for (double gaps : new double[] {0.1, 1, 3}) {
      long longer =
          IntStream.range(1, times.length)
              .filter(i -> times[i] - times[i - 1] > gaps * 1e6)
              .count();
      assertThat((double) longer / times.length).isCloseTo(Math.exp(-gaps), within(0.005));
    }
  }

  @Test
  void theCountOfAPoissonProcessVariesAsMuchAsItsMean() {
    int windows = 2000;
    double sum = 0;
    double squares = 0;
    for (int seed = 0; seed < windows; seed++) {
      long[] times =
          times(
              50,
              LoadOrder.Arrivals.POISSON_PROCESS,
              Duration.ofSeconds(1),
              Duration.ofSeconds(2),
              seed);
      assertThat(times).isSorted();
      assertThat(times[0]).isBetween(-1_000_000_000L, -1L);
      assertThat(times[times.length - 1]).isLessThan(2_000_000_000L);
      long count = Arrays.stream(times).filter(time -> time >= 0).count();
      sum += (double) count;
      squares += Math.pow(count - 100.0, 2);
    }

    assertThat(sum / windows).isCloseTo(100, within(0.7));
    assertThat(squares / windows).isCloseTo(100, within(10.0));
  }

  @Test
  void theSeedFixesTheSchedule() {
    Function<Long, long[]> withSeed =
        seed -> times(50, LoadOrder.Arrivals.POISSON, Duration.ZERO, Duration.ofSeconds(1), seed);

    assertThat(withSeed.apply(7L)).isEqualTo(withSeed.apply(7L)).isNotEqualTo(withSeed.apply(8L));
  }
}

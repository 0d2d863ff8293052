package dev.asyncbench.generator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.asyncbench.role.LoadCurve;
import dev.asyncbench.role.LoadOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Schedules for a load that changes. */
class CurvedScheduleTest {
  private static final int WINDOW = 8;

  @Test
  void everySecondHoldsTheAreaUnderItsRate() {
    for (int seed = 0; seed < 200; seed++) {
      var random = new SplittableRandom(seed);
      LoadCurve curve = randomCurve(random);
      double rate = random.nextDouble(1, 400);
      long[] even = times(new LoadOrder.Open(rate, LoadOrder.Arrivals.EVEN, curve), seed);
      long[] poisson = times(new LoadOrder.Open(rate, LoadOrder.Arrivals.POISSON, curve), seed);

      for (long[] times : List.of(even, poisson)) {
        assertThat(times).as("seed %s", seed).isSorted();
        assertThat(count(times, 0, WINDOW)).isCloseTo(rate * area(curve, 0, WINDOW), within(0.501));
        assertThat(count(times, -1, 0)).isCloseTo(rate * curve.first(), within(0.501));
        assertThat(count(times, -1, WINDOW)).isEqualTo(times.length);
      }
      for (int second = 0; second < WINDOW; second++) {
        double expected = rate * area(curve, second, second + 1);
        assertThat(count(even, second, second + 1))
            .as("seed %s", seed)
            .isCloseTo(expected, within(1.5));
        assertThat(count(poisson, second, second + 1))
            .isCloseTo(expected, within(5 * Math.sqrt(expected) + 1));
      }
    }
  }

  @Test
  void asManyUsersTakePartAsTheCurveSays() {
    for (int seed = 0; seed < 50; seed++) {
      LoadCurve curve = randomCurve(new SplittableRandom(seed));
      var closed = new LoadOrder.Closed(20, Duration.ZERO, curve);
      for (long time = 123_456_789; time < WINDOW * 1e9; time += 700_000_000) {
        long now = time;
        long[] turns =
            IntStream.range(0, 100)
                .mapToLong(user -> UserTurns.next(closed, user, now, 1))
                .toArray();

        assertThat(Arrays.stream(turns).filter(turn -> turn == now).count())
            .isEqualTo(Math.round(20 * curve.factorAt(now / 1e9)));
        assertThat(turns).as("those who wait join in order").isSorted();
      }
    }
  }

  /** With steps, ramps and stretches of no load, at whole seconds. */
  private static LoadCurve randomCurve(SplittableRandom random) {
    List<LoadCurve.Point> points = new ArrayList<>();
    for (int second = 0; second <= WINDOW; second += random.nextInt(3)) {
      points.add(new LoadCurve.Point(second, random.nextInt(4) == 0 ? 0 : random.nextDouble(4)));
    }
    return new LoadCurve(points);
  }

  /** The curve is straight within each second, so its middle is its mean. */
  private static double area(LoadCurve curve, int from, int to) {
    return IntStream.range(from, to).mapToDouble(second -> curve.factorAt(second + 0.5)).sum();
  }

  private static double count(long[] times, int from, int to) {
    return (double)
        Arrays.stream(times).filter(time -> time >= from * 1e9 && time < to * 1e9).count();
  }

  private static long[] times(LoadOrder.Open load, long seed) {
    LongStream.Builder times = LongStream.builder();
    new Schedule(
            load, Duration.ofSeconds(1), Duration.ofSeconds(WINDOW), new SplittableRandom(seed))
        .forEachRemaining(times);
    return times.build().toArray();
  }
}

package dev.asyncbench.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LatencyTest {
  private static final int SAMPLES = 200_000;

  private static long[] sortedSamples(Latency latency) {
    var random = new SplittableRandom(1);
    return LongStream.generate(() -> latency.sampleNanos(random)).limit(SAMPLES).sorted().toArray();
  }

  @Test
  void aLogNormalHasTheStatedPercentiles() {
    long[] nanos =
        sortedSamples(new Latency.LogNormal(Duration.ofMillis(20), Duration.ofMillis(200)));

    assertThat(nanos[SAMPLES / 2]).isCloseTo(20_000_000, withinPercentage(2));
    assertThat(nanos[SAMPLES / 100 * 99]).isCloseTo(200_000_000, withinPercentage(3));
  }

  @Test
  void measuredPointsAreJoinedByStraightLines() {
    long[] nanos =
        sortedSamples(new Latency.Measured(List.of(0.0, 0.5, 1.0), List.of(1000L, 2000L, 10_000L)));

    assertThat(nanos[0]).isGreaterThanOrEqualTo(1000);
    assertThat(nanos[SAMPLES / 4]).isCloseTo(1500, withinPercentage(2));
    assertThat(nanos[SAMPLES / 4 * 3]).isCloseTo(6000, withinPercentage(2));
    assertThat(nanos[SAMPLES - 1]).isLessThanOrEqualTo(10_000);
  }

  @Test
  void backendsDrawIndependentlyFromOneSeed() {
    var latency = new Latency.Fixed(Duration.ZERO);
    long drawn = Backend.healthy("a", latency).random(1).nextLong();

    assertThat(Backend.healthy("a", latency).random(1).nextLong()).isEqualTo(drawn);
    assertThat(Backend.healthy("a", latency).random(2).nextLong()).isNotEqualTo(drawn);
    assertThat(Backend.healthy("b", latency).random(1).nextLong()).isNotEqualTo(drawn);
  }
}

package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.NoiseFloor;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class NoiseFloorTriesTest {
  private final StringWriter said = new StringWriter();
  private final NoiseFloor sound = floor(1, 3, 0);

  @Test
  void aSoundFloorIsTakenOnce() {
    assertThat(keptOf(sound)).isSameAs(sound);
    assertThat(said.toString()).isEmpty();
  }

  @Test
  void aLateTailALateMedianAndAFailureEachSpoilIt() {
    for (NoiseFloor spoiled : List.of(floor(1, 12, 0), floor(3, 3, 0), floor(1, 3, 1))) {
      assertThat(keptOf(spoiled, spoiled, sound)).isSameAs(sound);
    }
    assertThat(said.toString()).contains("late at p99", "late at p50", "1 of its requests failed");
  }

  @Test
  void theRunGoesOnAfterThreeSpoiledOnes() {
    NoiseFloor spoiled = floor(1, 300, 0);

    assertThat(keptOf(spoiled, spoiled, spoiled, sound)).isSameAs(spoiled);
    assertThat(said.toString()).containsOnlyOnce("goes on without it");
  }

  private NoiseFloor keptOf(NoiseFloor... takes) {
    return NoiseFloorTries.untilSound(
        List.of(takes).iterator()::next, () -> true, new Progress(new PrintWriter(said)));
  }

  private static NoiseFloor floor(long usualMillis, long tailMillis, long failed) {
    Duration delay = Duration.ofMillis(20);
    var latency = new Histogram(3);
    latency.recordValueWithCount(delay.plusMillis(usualMillis).toNanos(), 950);
    latency.recordValueWithCount(delay.plusMillis(tailMillis).toNanos(), 50);
    Map<Failure, Long> failures = Map.of(Failure.STATUS, failed);
    var route =
        new LoadResult.RouteResult("only", 1000 + failed, 1000, failures, 1000, 1000, latency);
    return new NoiseFloor(
        500,
        delay,
        new LoadResult(List.of(route), new Histogram(3), List.of(), 1000, failures, Map.of()));
  }
}

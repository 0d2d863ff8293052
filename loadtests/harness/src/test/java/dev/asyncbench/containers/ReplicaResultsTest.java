package dev.asyncbench.containers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.role.MergedLoad;
import dev.asyncbench.store.RoleReadings;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class ReplicaResultsTest {
  @Test
  void countsAndLatenciesAddUpAndTheLatestGeneratorSpeaksForAll() {
    LoadResult merged = MergedLoad.ofGenerators(List.of(share(990, 100, 1), share(5, 900, 50)));

    assertThat(merged.total().scheduled()).isEqualTo(997);
    assertThat(merged.total().failures()).containsEntry(Failure.STATUS, 2L);
    assertThat(merged.total().latency().getTotalCount()).isEqualTo(995);
    assertThat(merged.total().latency().getMaxValue()).isEqualTo(900);
    assertThat(merged.lateness().getValueAtPercentile(99)).isEqualTo(50);
    assertThat(merged.slices().getFirst().due()).isEqualTo(997);
  }

  @Test
  void oneLateReplicaMakesTheBackendLate() {
    String lateness = Meters.BACKEND_LATENESS + Meters.P99;

    Readings merged =
        ReplicaResults.readings(
            List.of(
                new Readings(
                    Map.of(lateness, 0.001, Meters.BACKEND_CALLS, 10.0, ProcessMeters.CLOCK, 5.0)),
                new Readings(
                    Map.of(
                        lateness, 0.2, Meters.BACKEND_CALLS, 11.0, ProcessMeters.CLOCK, 9000.0))));

    assertThat(merged.values())
        .isEqualTo(Map.of(lateness, 0.2, Meters.BACKEND_CALLS, 21.0, ProcessMeters.CLOCK, 5.0));
  }

  @Test
  void oneFullGeneratorShowsAmongIdleOnes() {
    Readings opened = ReplicaResults.readings(List.of(role(0, 1, 0, 0), role(0, 1, 0, 0)));
    Readings closed = ReplicaResults.readings(List.of(role(10, 1, 1, 0), role(10, 1, 9, 0)));

    assertThat(new RoleReadings(opened, opened, closed, closed).busyShare()).hasValue(0.9);
  }

  @Test
  void threadsOfTheSameNumberInTwoGeneratorsAreNotAdded() {
    Readings opened = ReplicaResults.readings(List.of(role(0, 8, 0, 0), role(0, 8, 0, 0)));
    Readings closed = ReplicaResults.readings(List.of(role(10, 8, 5, 4), role(10, 8, 6, 5)));

    assertThat(new RoleReadings(opened, opened, closed, closed).busyShare()).hasValue(0.5);
  }

  private static Readings role(double clock, double cpus, double seconds, double ofThread) {
    return new Readings(
        Map.of(
            ProcessMeters.CLOCK,
            clock,
            ProcessMeters.CPU_COUNT,
            cpus,
            ProcessMeters.CPU_SECONDS,
            seconds,
            ProcessMeters.PART_CPU_SECONDS + "7",
            ofThread));
  }

  private static LoadResult share(long ok, long latency, long lateness) {
    Map<Failure, Long> failures = Map.of(Failure.STATUS, 1L);
    return new LoadResult(
        List.of(
            new LoadResult.RouteResult("main", ok + 1, ok, failures, ok, ok + 1, all(ok, latency))),
        all(ok, lateness),
        List.of(new LoadResult.Slice(0, ok + 1, 1, 1.0, 1.0)),
        ok + 1,
        failures,
        Map.of());
  }

  private static Histogram all(long count, long value) {
    var histogram = new Histogram(3);
    histogram.recordValueWithCount(value, count);
    return histogram;
  }
}

package dev.asyncbench.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.Json;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.node.ObjectNode;

class LargeRunTest {
  private static final int LEVELS = 10;
  private static final int REPEATS = 6;
  private static final int LEVELS_OF_A_LARGE_RUN = 8 * 30 * 10;

  @TempDir Path folder;

  /** A comparison opens two runs, which together must take under half of the runner's heap. */
  @Test
  void aRunOfManyLevelsAndRoutesTakesLittleMemoryAndLosesNothing() throws IOException {
    StoredRun one =
        SimulatedRun.of(SimulatedService.async("netty"))
            .levels(IntStream.rangeClosed(1, LEVELS).asDoubleStream().map(n -> 5 * n).toArray())
            .routes("a", "b", "c", "d")
            .repeats(1)
            .build();
    Trial first = one.trials().getFirst();
    List<LevelData> levels = first.levels().stream().map(LargeRunTest::asLargeAsARealOne).toList();
    var store = new RunStore(folder);
    store.begin(
        one.experiment().resized(one.experiment().load().duration(), REPEATS), one.environment());
    for (int repeat = 1; repeat <= REPEATS; repeat++) {
      store.save(
          new Trial("netty", repeat, 1, repeat, first.started(), first.warmup(), levels), Map.of());
    }

    // The first reading also fills Jackson's caches.
    RunStore.open(folder);
    long before = liveBytes();
    StoredRun opened = RunStore.open(folder);
    long taken = liveBytes() - before;

    assertThat(2 * LEVELS_OF_A_LARGE_RUN * taken / (LEVELS * REPEATS)).isLessThan(256L << 20);
    assertThat(opened.trials()).hasSize(REPEATS);
    assertThat(opened.trials().getLast().levels()).isEqualTo(levels);
    assertThat(opened.trials().getLast().levels().getFirst().client().lateness())
        .extracting(
            Histogram::getMean, each -> each.getValueAtPercentile(99), Histogram::getMaxValue)
        .containsExactly(lag().getMean(), lag().getValueAtPercentile(99), lag().getMaxValue());
  }

  private static LevelData asLargeAsARealOne(LevelData level) {
    LoadResult client = level.client();
    ObjectNode json = Json.MAPPER.valueToTree(client);
    json.set("lateness", Json.MAPPER.valueToTree(lag()));
    json.set("loopLag", Json.MAPPER.valueToTree(lag()));
    var meters = new HashMap<String, Double>();
    IntStream.range(0, 40).forEach(meter -> meters.put("meter." + meter, meter * level.load()));
    var readings = new Readings(meters);
    var role = new RoleReadings(readings, readings, readings, readings);
    return new LevelData(
        level.load(),
        level.leadIn(),
        level.window(),
        Json.MAPPER.treeToValue(json, LoadResult.class),
        role,
        role,
        RoleReadings.NONE,
        level.census(),
        level.timeline(),
        level.ending());
  }

  /** With counts of one to five bytes, since a packed histogram keeps each byte apart. */
  private static Histogram lag() {
    var random = new SplittableRandom(1);
    var lag = new Histogram(2);
    for (int i = 0; i < 200; i++) {
      lag.recordValueWithCount(random.nextLong(50_000_000), random.nextLong(1, 2L << (i % 36)));
    }
    return lag;
  }

  private static long liveBytes() {
    var memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed();
  }
}

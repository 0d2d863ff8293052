package dev.asyncbench.claims;

import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A claim about a {@link SimulatedRun}'s pool and async service, stored as a real run would be. */
final class SampleClaim {
  static final String AHEAD = "{ metric: throughput, of: netty, over: pool, at: 600, above: 1.3 }";
  static final String TIED =
      "{ metric: p50, of: netty, over: pool, at: 200, above: 0.9, below: 1.1 }";

  private SampleClaim() {}

  static String text(String name, String control, String... criterion) {
    String checks =
        Arrays.stream(criterion)
            .map(check -> "{ says: It is so., check: " + check + " }")
            .collect(Collectors.joining(", "));
    return """
        name: %s
        claim:
          statement: Async carries more.
          criterion: [%s]
          control: [{ says: They tie., check: %s }]
        backends: { inventory: { latency: 500ms } }
        workload: { call: inventory }
        services: { pool: { model: pool }, netty: { model: netty } }
        load: { rates: [200, 350, 600] }
        """
        .formatted(name, checks, control);
  }

  static SimulatedRun run(int poolThreads) {
    return SimulatedRun.of(
        SimulatedService.pool("pool", poolThreads), SimulatedService.async("netty"));
  }

  static Claim read(Path directory, String text) throws IOException {
    return ClaimReader.read(Files.writeString(directory.resolve("sample.yaml"), text), List.of());
  }

  static void store(StoredRun run, Path folder) throws IOException {
    var store = new RunStore(folder);
    store.begin(run.experiment(), run.environment());
    for (Trial trial : run.trials()) {
      store.save(trial, Map.of());
    }
  }

  /** One repeat of a benchmark as JMH writes it. Each score is "method nanoseconds bytes". */
  static void storeFork(Path folder, int repeat, String... scores) throws IOException {

    Files.writeString(
        Forks.file(folder, repeat),
        Arrays.stream(scores)
            .map(score -> score.split(" ", -1))
            .map(
                words ->
                    """
        {"benchmark": "dev.asyncbench.micro.FastPath.%s", "primaryMetric": {"score": %s},
         "secondaryMetrics": {"gc.alloc.rate.norm": {"score": %s}}}"""
                        .formatted(words[0], words[1], words[2]))
            .collect(Collectors.joining(",", "[", "]")));
  }
}

package dev.asyncbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.machine.ControlGroup;
import dev.asyncbench.machine.ResourceLimits;
import dev.asyncbench.store.CsvFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junitpioneer.jupiter.RetryingTest;

/** Services that really exceed limits which the kernel enforces. */
class PodIT {
  @TempDir Path folder;

  @BeforeEach
  void needsControlGroups() throws Exception {
    Traces.copyPythonServices(folder);
    boolean enforced = true;
    try {
      ControlGroup.create(new ResourceLimits(0.5, 64L << 20)).close();
    } catch (IOException refused) {
      enforced = false;
    }
    Cli.needs(enforced, "permission to make a control group");
  }

  /** These are facts of the run, which hold whether or not the harness was punctual. */
  @Test
  void runningOutOfMemoryIsAFindingAndTheOthersStillRun() throws IOException {
    String report =
        run(
            """
        backends: { inventory: { latency: 20ms } }
        workload: { hold: { size: 20MB, do: { wait: 500ms } } }
        services:
          fits: { command: [python3, with_asyncio.py], memory: 128MB }
          killed: { model: virtual, memory: 200MB, jvm: [-Xmx1g] }
          heap: { model: netty, memory: 256MB }
          stillborn: { command: [python3, -c, "b'x' * (200 << 20)"], memory: 32MB }
        load: { rates: 40, arrivals: even, duration: 1s, warmup: 0s }
        repeats: 1
        """);

    for (String service : List.of("killed", "heap", "stillborn")) {
      assertThat(row(service))
          .containsEntry("trials_out_of_memory", "1")
          .containsEntry("bottleneck", "memory");
    }
    assertThat(row("fits")).containsEntry("trials_out_of_memory", "0").containsEntry("ok", "40");
    assertThat(Double.parseDouble(row("fits").get("pod_memory_mb"))).isBetween(2.0, 128.0);
    assertThat(report)
        .contains(
            "killed ran out of memory (the kernel killed it at its limit of 200 MB",
            "heap ran out of memory (it ended with an out-of-memory error");
    assertThat(Double.parseDouble(row("heap").get("max_heap_mb")))
        .as("the JVM saw the limit")
        .isBetween(60.0, 130.0);
  }

  /**
   * A request takes 20 ms of CPU time, so a quota of 0.2 serves half of the 20 that come in a
   * second.
   */
  @RetryingTest(maxAttempts = SpoiledRun.ATTEMPTS, onExceptions = SpoiledRun.class)
  void throttlingIsAFindingAndNoProblem() throws IOException {
    Files.writeString(
        folder.resolve("busy.py"),
        """
        import http.server, os, time
        class Busy(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                end = time.thread_time() + 0.02
                while time.thread_time() < end: pass
                self.send_response(200)
                self.end_headers()
            def log_message(self, *_): pass
        http.server.HTTPServer.request_queue_size = 100
        http.server.HTTPServer(("127.0.0.1", int(os.environ["PORT"])), Busy).serve_forever()
        """);
    String report =
        run(
            """
        services:
          tight: { command: [python3, busy.py], cpus: 0.2 }
          free: { command: [python3, busy.py] }
        load: { rates: 20, arrivals: even, duration: 3s, warmup: 0s }
        repeats: 1
        """);

    SpoiledRun.assertValid(
        row("tight").get("valid").equals("true") && row("free").get("valid").equals("true")
            ? 0
            : ExitStatus.INVALID,
        report);
    assertThat(row("tight")).containsEntry("overloaded", "true").containsEntry("bottleneck", "cpu");
    assertThat(Double.parseDouble(row("tight").get("throttled_share"))).isGreaterThan(0.8);
    assertThat(Double.parseDouble(row("tight").get("throughput_rps"))).isBetween(5.0, 11.0);
    assertThat(row("free"))
        .containsEntry("overloaded", "false")
        .containsEntry("throttled_share", "");
    assertThat(report).contains("tight was throttled by its quota of 0.2 CPUs");
  }

  @Test
  void aKilledRunnerLeavesNoProcessOrGroup() throws IOException {
    Files.writeString(
        folder.resolve("e.yaml"),
        """
        backends: { inventory: { latency: 20ms } }
        services: { own: { command: [sh, -c, "trap '' TERM; sleep 300 & python3 with_asyncio.py"], cpus: 0.5, memory: 128MB } }
        load: { rates: 10, duration: 5m, warmup: 0s }
        """);
    try (Cli cli = Cli.start(folder, "run", "e.yaml", "--out", "run")) {
      cli.awaitProgress("requests a second");
      assertThat(groupsOf(cli))
          .isNotEmpty()
          .allSatisfy(group -> assertThat(group.resolve("cgroup.procs")).content().isNotBlank());
      cli.handle().destroyForcibly();
      assertNothingLeftOf(cli);
    }
  }

  private String run(String experiment) throws IOException {
    Files.writeString(folder.resolve("e.yaml"), experiment);
    try (Cli cli = Cli.run(folder, "run", "e.yaml", "--out", "run")) {
      assertThat(cli.status()).as(cli.err()).isIn(0, ExitStatus.INVALID);
      assertNothingLeftOf(cli);
    }
    return Files.readString(folder.resolve("run/report.md"));
  }

  private void assertNothingLeftOf(Cli cli) {
    Traces.assertNoProcessIn(folder);
    Awaitility.await().ignoreExceptions().untilAsserted(() -> assertThat(groupsOf(cli)).isEmpty());
  }

  private static List<Path> groupsOf(Cli cli) throws IOException {
    try (Stream<Path> all = Files.walk(Path.of("/sys/fs/cgroup"))) {
      return all.filter(
              each ->
                  each.getFileName()
                      .toString()
                      .startsWith("asyncbench-" + cli.handle().pid() + "-"))
          .toList();
    }
  }

  private Map<String, String> row(String service) throws IOException {
    return CsvFile.rows(folder.resolve("run/summary.csv")).stream()
        .filter(row -> row.get("service").equals(service))
        .findFirst()
        .orElseThrow();
  }
}

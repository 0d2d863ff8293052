package dev.asyncbench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Route;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One run meets each fault in turn, is resumed after each, and is completed in the end. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class NothingLostIT {
  private static final String UNDER_LOAD = "requests a second";

  /** As a terminal starts a job: in a process group of its own, and able to hear Ctrl-C. */
  private static final List<String> AS_A_JOB =
      List.of(
          "python3",
          "-c",
          "import os, signal, sys; os.setsid(); signal.signal(signal.SIGINT, signal.SIG_DFL); os.execv(sys.argv[1], sys.argv[1:])");

  /**
   * A limit on file size would cut a long progress log short too, unless another process writes it.
   */
  private static final List<String> LOG_THROUGH_A_PIPE =
      List.of("bash", "-c", "exec \"$@\" 2> >(cat >&2)", "bash");

  @TempDir static Path folder;
  private static Path run;
  private static Path firstTrial;
  private static Map<Path, String> firstTrialsFiles;

  @BeforeAll
  static void writeTheExperiment() throws Exception {
    Traces.copyPythonServices(folder);
    run = folder.resolve("run");
    // The seed puts the built-in model first, so that every fault finds a user's program running.
    Files.writeString(
        folder.resolve("faults.yaml"),
        """
        name: faults
        seed: 6
        backends: { inventory: { latency: 20ms } }
        workload: { call: inventory }
        services:
          netty: { model: netty }
          threads: { command: [sh, -c, "sleep 300 & python3 with_threads.py"] }
          asyncio: { command: [sh, -c, "sleep 300 & python3 with_asyncio.py"] }
        load: { rates: [50], arrivals: even, warmup: 500ms, duration: 1s }
        """);
  }

  @Test
  @Order(1)
  void ctrlC() throws Exception {
    try (Cli cli =
        Cli.start(folder, AS_A_JOB, Map.of(), "run", "faults.yaml", "--quick", "--out", "run")) {
      cli.awaitProgress("trial 2/3");
      awaitProgram();
      assertThat(Cli.works("sh", "-c", "kill -INT -" + cli.handle().pid())).isTrue();

      assertThat(cli.status()).as(cli.err()).isEqualTo(130);
      assertThat(cli.err()).contains("asyncbench resume").doesNotContain("Exception", "crashed");
      try (var trials = Files.newDirectoryStream(run.resolve("trials"), "0001-*")) {
        firstTrial = trials.iterator().next();
      }
      firstTrialsFiles = Traces.filesIn(firstTrial);
      assertNothingLost();
    }
  }

  @Test
  @Order(2)
  void theRunnerIsKilled() throws Exception {
    try (Cli cli = resumeUntilUnderLoad()) {
      cli.handle().destroyForcibly();

      assertThat(cli.status()).isEqualTo(137);
      assertNothingLost();
    }
  }

  @Test
  @Order(3)
  void theGeneratorCrashes() throws Exception {
    crash("generator");
  }

  @Test
  @Order(4)
  void theBackendCrashes() throws Exception {
    crash("backend");
  }

  @Test
  @Order(5)
  void aChildHangs() throws Exception {
    try (Cli cli = resumeUntilUnderLoad()) {
      Cli.signal("STOP", cli.role("generator"));

      assertFailed(cli, "The generator did not answer");
    }
  }

  /** A limit on file size fails a write part-way as a full disk does, and needs no privilege. */
  @Test
  @Order(6)
  void aTrialCannotBeWritten() throws Exception {
    Cli.needs(Cli.works("prlimit", "--version"), "prlimit");
    try (Cli cli = resumeUntilUnderLoad(LOG_THROUGH_A_PIPE)) {
      assertThat(Cli.works("prlimit", "--pid=" + cli.handle().pid(), "--fsize=1000")).isTrue();
      // The log is whole only once its writer has ended too.
      cli.status();
      Traces.assertNoProcessIn(folder);

      assertFailed(cli, "could not be saved", "asyncbench resume");
    }
  }

  @Test
  @Order(7)
  void resumeCompletesTheRun() throws Exception {
    try (Cli cli = Cli.run(folder, "resume", "run")) {
      assertThat(cli.status()).as(cli.err()).isIn(0, 3);
      assertThat(RunStore.open(run).trials())
          .extracting(Trial::service)
          .containsExactlyInAnyOrder("netty", "threads", "asyncio");
      for (String service : List.of("netty", "threads", "asyncio")) {
        assertThat(Traces.figure(run, service, Route.ALL, "ok")).isEqualTo(50);
      }
      assertNothingLost();
    }
  }

  private static void crash(String role) throws Exception {
    try (Cli cli = resumeUntilUnderLoad()) {
      ProcessHandle victim = cli.role(role);
      // A JVM answers this signal with a thread dump, which gives its log an end to show.
      Cli.signal("QUIT", victim);
      Thread.sleep(500);
      victim.destroyForcibly();

      assertFailed(cli, "The " + role + " ended unexpectedly", "The end of its log");
    }
  }

  private static Cli resumeUntilUnderLoad() throws IOException {
    return resumeUntilUnderLoad(List.of());
  }

  private static Cli resumeUntilUnderLoad(List<String> prefix) throws IOException {
    Cli cli = Cli.start(folder, prefix, Map.of(), "resume", "run");
    cli.awaitProgress(UNDER_LOAD);
    awaitProgram();
    return cli;
  }

  private static void awaitProgram() {
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> Traces.processesIn(folder).stream().anyMatch(line -> line.endsWith("sleep 300")));
  }

  private static void assertFailed(Cli cli, String... words) throws IOException {
    assertThat(cli.status()).as(cli.err()).isEqualTo(ExitStatus.HARNESS_FAILED);
    assertThat(cli.err()).contains(words).doesNotContain("a fault of its own");
    assertNothingLost();
  }

  /** Called before the process is closed, since closing it would end whatever it had left. */
  private static void assertNothingLost() throws IOException {
    Traces.assertNoProcessIn(folder);
    assertThat(Traces.filesIn(firstTrial)).isNotEmpty().isEqualTo(firstTrialsFiles);
    Files.deleteIfExists(run.resolve("summary.csv"));
    Cli report = Cli.run(folder, "report", "run");
    assertThat(report.status()).as(report.err()).isIn(0, 1, 3);
    assertThat(Traces.figure(run, "netty", Route.ALL, "ok")).isEqualTo(50);
  }
}

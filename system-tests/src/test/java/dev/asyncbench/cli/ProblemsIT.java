package dev.asyncbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.machine.CpuPlan;
import dev.asyncbench.store.CsvFile;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Causes problems for real, from outside a run, and sees them reported. */
class ProblemsIT {
  private static final String EXPERIMENT =
      """
      backends:
        slow: { latency: 50ms }
      workload: { call: slow }
      services:
        netty: { model: netty }
      load: { rates: [100], duration: 2s, timeout: 2s, warmup: 1s }
      repeats: 1
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeExperiment() throws IOException {
    Files.writeString(folder.resolve("e.yaml"), EXPERIMENT);
  }

  @Test
  void eachLevelReportsWhatWasDoneToIt() throws Exception {
    Cli.needs(Cli.works("prlimit", "--version"), "prlimit");
    try (Cli run =
        Cli.start(
            folder,
            "run",
            "e.yaml",
            "--quick",
            "--out",
            "run",
            "--set",
            "load.rates=[101, 102, 1003]",
            "--set",
            "backends.slow.latency=200ms")) {
      pauseInWindow(run, "101 requests", "generator");
      pauseInWindow(run, "102 requests", "backend");
      run.awaitProgress("1003 requests");
      assertThat(
              Cli.works(
                  "prlimit", "--pid", Long.toString(run.role("service").pid()), "--nofile=250"))
          .isTrue();

      assertThat(run.status()).as(run.err()).isEqualTo(3);
      assertThat(run.out()).contains("generator-late", "backend-late", "os-limit");
    }
    List<Map<String, String>> rows = CsvFile.rows(folder.resolve("run/summary.csv"));
    assertThat(rows).allSatisfy(row -> assertThat(row).containsEntry("valid", "false"));
    assertThat(rows.get(0).get("problems"))
        .contains("generator-late")
        .doesNotContain("os-limit", "counts-differ");
    assertThat(rows.get(1).get("problems"))
        .contains("backend-late")
        .doesNotContain("os-limit", "counts-differ");
    assertThat(rows.get(2).get("problems")).contains("os-limit");
  }

  @Test
  void aBusyProcessOnTheServicesCpuSpoilsBothAttemptsAndBothAreKept() throws Exception {
    CpuPlan cpus = CpuPlan.forThisMachine();
    Cli.needsPinning();
    Cli.needs(Cli.works("taskset", "--version"), "taskset");
    List<Process> busy = new ArrayList<>();
    try (Cli run =
        Cli.start(
            folder,
            "run",
            "e.yaml",
            "--out",
            "run",
            "--set",
            "load.duration=1s",
            "--set",
            "expect=[{metric: p50, of: netty, below: 1ms}]")) {
      run.awaitProgress("100 requests");
      for (int cpu : cpus.service()) {
        busy.add(
            new ProcessBuilder(
                    "timeout",
                    "120",
                    "taskset",
                    "-c",
                    Integer.toString(cpu),
                    "sh",
                    "-c",
                    "while :; do :; done")
                .start());
      }
      assertThat(run.status()).as("an invalid point outranks a missed expectation").isEqualTo(3);
    } finally {
      busy.forEach(Process::destroy);
    }
    StoredRun stored = RunStore.open(folder.resolve("run"));
    assertThat(stored.trials()).extracting(Trial::attempt).containsExactly(1, 2);
    for (String output : List.of("summary.csv", "results.json", "report.md", "report.html")) {
      assertThat(folder.resolve("run").resolve(output)).content().contains("cpu-contended");
    }
  }

  @Test
  void aServiceMeasuredColdIsNotWarm() throws Exception {
    CpuPlan cpus = CpuPlan.forThisMachine();
    Cli.needsPinning();
    Cli.needs(Cli.works("taskset", "--version"), "taskset");
    // Given two CPUs, the service has one, which it must share with its compiler.
    String two = cpus.backend().getFirst() + "," + cpus.service().getFirst();
    try (Cli run =
        Cli.start(
            folder,
            List.of("taskset", "-c", two),
            Map.of(),
            "run",
            "e.yaml",
            "--quick",
            "--out",
            "run",
            "--set",
            "load={users: 16, duration: 1s, warmup: 0s}",
            "--set",
            "backends.slow.latency=0ms")) {
      assertThat(run.status()).as(run.err()).isEqualTo(3);
    }
    assertThat(CsvFile.rows(folder.resolve("run/summary.csv")).getFirst().get("problems"))
        .contains("not-warm");
  }

  /** The lead-in lasts a second and the window two, so this pause falls inside the window. */
  private static void pauseInWindow(Cli run, String level, String role) throws Exception {
    run.awaitProgress(level);
    ProcessHandle target = run.role(role);
    Thread.sleep(1400);
    Cli.signal("STOP", target);
    Thread.sleep(500);
    Cli.signal("CONT", target);
  }
}

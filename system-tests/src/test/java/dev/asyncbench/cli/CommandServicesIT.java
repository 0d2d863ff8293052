package dev.asyncbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Route;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One run of programs in another language, which each test looks at from its own side. */
class CommandServicesIT {
  @TempDir static Path folder;
  private static Cli cli;
  private static Path run;

  @BeforeAll
  static void runThem() throws Exception {
    Traces.copyPythonServices(folder);
    try (InputStream fragile = CommandServicesIT.class.getResourceAsStream("fragile.py")) {
      Files.copy(fragile, folder.resolve("fragile.py"));
    }
    // It ends at once, leaving a server and a helper that ignores SIGTERM in sessions of their own.
    Files.writeString(
        folder.resolve("start.sh"),
        """
        setsid sh -c 'trap "" TERM; exec sleep 300' &
        setsid python3 with_asyncio.py &
        """);
    Files.writeString(
        folder.resolve("python.yaml"),
        """
        name: python
        backends: { inventory: { latency: 400ms } }
        services:
          threads: { command: [python3, with_threads.py] }
          asyncio: { command: [sh, start.sh] }
          fragile:
            command: [python3, fragile.py, "${DATABASE}"]
            request: { headers: { Authorization: "${TOKEN}" } }
        load: { rates: [150], arrivals: even, warmup: 500ms, duration: 1s }
        """);
    Map<String, String> secrets =
        Map.of(
            "TOKEN",
            "quartz lantern/9",
            "DATABASE",
            "postgresql://shop:velvet%40otter@localhost/shop");
    cli = Cli.start(folder, List.of(), secrets, "run", "python.yaml", "--quick", "--out", "run");
    run = folder.resolve("run");
    assertThat(cli.status()).as(cli.err()).isIn(0, 3);
  }

  @AfterAll
  static void stop() {
    if (cli != null) {
      cli.close();
    }
  }

  @Test
  void bothServeEveryRequestAfterTheBackendsDelay() throws IOException {
    for (String service : List.of("threads", "asyncio")) {
      assertThat(figure(service, "ok")).isEqualTo(150);
      assertThat(figure(service, "failed")).isZero();
      assertThat(figure(service, "p50_ms")).isGreaterThanOrEqualTo(399);
      assertThat(figure(service, "rss_mb")).isBetween(3.0, 500.0);
      assertThat(figure(service, "cpu_us_per_request")).isPositive();
    }
  }

  @Test
  void threadsAreThoseOfTheProgramsWholeTreeAndNoOthers() throws IOException {
    // 150 a second for 0.4 s are 60 at once.
    assertThat(figure("threads", "threads_peak")).isGreaterThan(50);
    assertThat(figure("asyncio", "threads_peak")).as("the server and its helper").isEqualTo(2);
  }

  @Test
  void aCrashUnderLoadIsAFinding() throws IOException {
    assertThat(cli.err()).contains("fragile crashed under load", "too many at once", "status 7");
    assertThat(figure("fragile", "failed")).isPositive();
    assertThat(RunStore.open(run).trials())
        .hasSize(3)
        .filteredOn(trial -> trial.levels().getFirst().ending() == LevelData.Ending.CRASHED)
        .extracting(Trial::service)
        .containsExactly("fragile");
  }

  @Test
  void noProcessIsLeft() {
    Traces.assertNoProcessIn(folder);
  }

  @Test
  void secretsThatAServicePrintsAreNeitherStoredNorShown() throws IOException {
    assertThat(String.join("", Traces.filesIn(run).values()))
        .contains("token ${TOKEN} ${TOKEN} ${TOKEN}", "password ${DATABASE}");
    Traces.assertNowhereIn(folder, "quartz", "lantern", "velvet");
  }

  private static double figure(String service, String column) throws IOException {
    return Traces.figure(run, service, Route.ALL, column);
  }
}

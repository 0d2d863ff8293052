package dev.asyncbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.store.RunStore;
import dev.asyncbench.workload.Route;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One run against a service that is already running, and what may be done with that run later. */
class UrlServiceIT {
  private static final Map<String, String> SECRETS = Map.of("TOKEN", "quartz-lantern");

  @TempDir static Path folder;
  private static RecordingServer server;
  private static Path run;

  @BeforeAll
  static void runIt() throws Exception {
    server = new RecordingServer(folder);
    Files.writeString(
        folder.resolve("shop.yaml"),
        """
        name: shop
        routes:
          order:
            request:
              method: POST
              path: "/orders?key=${TOKEN}&q=a%20b"
              headers: { Authorization: "Bearer ${TOKEN}", X-Note: "#{x}" }
              body: '{"note": "#{x} café", "token": "${TOKEN}"}'
              status: 201
          moved: { request: { path: "/moved?key=${TOKEN}" } }
          mistaken: { request: { method: DELETE, path: /cart, status: 204 } }
        services:
          ours: { url: "URL/api", metrics: /metrics }
        load: { rates: [60], arrivals: even, warmup: 500ms, duration: 1s }
        """
            .replace("URL", server.url()));
    run = folder.resolve("run");
    try (Cli cli =
        Cli.start(folder, List.of(), SECRETS, "run", "shop.yaml", "--quick", "--out", "run")) {
      assertThat(cli.status()).as(cli.err()).isIn(0, 3);
    }
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void aRequestArrivesAsItWasWritten() {
    assertThat(server.seen)
        .filteredOn(seen -> seen.target().startsWith("/api/orders"))
        .containsOnly(
            new RecordingServer.Seen(
                "POST",
                "/api/orders?key=quartz-lantern&q=a%20b",
                "Bearer quartz-lantern",
                "#{x}",
                "{\"note\": \"#{x} café\", \"token\": \"quartz-lantern\"}"));
    assertThat(server.seen)
        .contains(new RecordingServer.Seen("DELETE", "/api/cart", null, null, ""));
  }

  @Test
  void onlyTheExpectedStatusIsASuccess() throws IOException {
    assertThat(Traces.figure(run, "ours", "order", "ok")).isPositive();
    assertThat(Traces.figure(run, "ours", "order", "failed")).isZero();
    assertThat(Traces.figure(run, "ours", "mistaken", "ok")).isZero();
    assertThat(Traces.figure(run, "ours", "mistaken", "failed")).isPositive();
  }

  @Test
  void aRedirectFailsAndIsNotFollowed() throws IOException {
    assertThat(Traces.figure(run, "ours", "moved", "ok")).isZero();
    assertThat(server.seen)
        .extracting(RecordingServer.Seen::target)
        .contains("/api/moved?key=quartz-lantern")
        .doesNotContain("/elsewhere");
  }

  @Test
  void theLevelDoesNotInheritTheConnectionsOfTheWarmUp() {
    List<Integer> ports = List.copyOf(server.clientPorts);
    List<Integer> ofWindow = ports.subList(ports.size() - 60, ports.size());

    assertThat(ofWindow).doesNotContainAnyElementsOf(ports.subList(0, 30));
  }

  @Test
  void theJvmsFiguresComeFromItsMetrics() throws IOException {
    assertThat(Traces.figure(run, "ours", Route.ALL, "threads_peak")).isEqualTo(37);
    assertThat(Traces.figure(run, "ours", Route.ALL, "direct_mb")).isBetween(38.0, 40.0);
  }

  @Test
  void theSecretIsNeitherStoredNorShown() throws IOException {
    Traces.assertNowhereIn(folder, "quartz");
  }

  @Test
  void anotherHostIsRefusedBeforeAnythingStarts(@TempDir Path empty) throws IOException {
    Files.writeString(
        empty.resolve("remote.yaml"),
        """
        name: remote
        services:
          first: { command: [touch, started] }
          second: { url: "http://shop.invalid" }
        load: { rates: [1] }
        """);

    Cli cli = Cli.run(empty, "run", "remote.yaml");

    assertThat(cli.status()).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(cli.err()).contains("http://shop.invalid", "--allow-remote");
    assertThat(empty.resolve("started")).doesNotExist();
    assertThat(empty.resolve("results")).doesNotExist();
  }

  @Test
  void aRunWithCommandsFromElsewhereIsShownAndNotStarted(@TempDir Path inbox) throws IOException {
    Path theirs = Files.createDirectory(inbox.resolve("theirs"));
    Files.copy(run.resolve(RunStore.ENVIRONMENT), theirs.resolve(RunStore.ENVIRONMENT));
    Files.writeString(
        theirs.resolve(RunStore.EXPERIMENT),
        """
        name: shop
        services:
          ours: { url: "%s/theirs" }
          planted: { command: [touch, started] }
        load: { rates: [60] }
        """
            .formatted(server.url()));

    for (String command : List.of("rerun", "resume")) {
      Cli cli = Cli.run(inbox, command, "theirs");
      assertThat(cli.status()).isEqualTo(ExitStatus.BAD_INPUT);
      assertThat(cli.err()).contains("[\"touch\",\"started\"]", server.url() + "/theirs", "--yes");
    }
    Cli.run(inbox, "report", "theirs");

    assertThat(theirs.resolve("report.html")).isNotEmptyFile();
    assertThat(inbox.resolve("started")).doesNotExist();
    assertThat(server.seen).extracting(RecordingServer.Seen::target).doesNotContain("/theirs");
  }
}

package dev.asyncbench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.experiment.BadInput;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class InitAndCheckTest {
  @TempDir Path directory;

  @Test
  void theStarterIsValidAndSoAreTheLinesThatItSuggests() throws Exception {
    Path file = directory.resolve("new folder/mine.yaml");
    assertThat(run(new InitCommand(), file.toString())).contains("asyncbench check '" + file + "'");
    assertThat(run(new CheckCommand(), file.toString()))
        .contains("is valid: product-page", "50 threads");

    Files.writeString(file.resolveSibling("pricing.csv"), "ms\n10\n20\n30\n");
    Files.writeString(file, Files.readString(file).replaceAll("(?m)^( *)# ( *- |\\w+:)", "$1$2"));
    assertThat(run(new CheckCommand(), file.toString()))
        .contains(
            "Backend pricing, from its file: fastest 10ms, p50 20ms",
            "Read from pricing.csv: samples, column 'ms', in ms, 3 of 3 rows used.",
            "started (command)");
  }

  @Test
  void initNeverOverwrites() throws IOException {
    Path file = Files.writeString(directory.resolve("mine.yaml"), "precious");
    assertThatThrownBy(() -> run(new InitCommand(), file.toString()))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("already exists");
    assertThat(file).hasContent("precious");
  }

  @Test
  void initListsTheServicesInTracesAndWritesAllOfAModelOrNone() throws Exception {
    String traces =
        Files.writeString(
                directory.resolve("traces.json"),
                """
        [{"traceId": "1", "id": "1", "kind": "SERVER", "name": "page", "timestamp": 1000, "duration": 30000, "localEndpoint": {"serviceName": "shop"}},
         {"traceId": "1", "id": "2", "parentId": "1", "kind": "CLIENT", "timestamp": 1000, "duration": 30000,
          "localEndpoint": {"serviceName": "shop"}, "remoteEndpoint": {"serviceName": "stock"}}]
        """)
            .toString();
    String file = directory.resolve("mine.yaml").toString();
    Path latencies = Files.writeString(directory.resolve("mine-stock.csv"), "precious");

    assertThat(run(new InitCommand(), file, "--traces", traces))
        .contains("1 service in", "--service shop");
    assertThatThrownBy(() -> run(new InitCommand(), file, "--traces", traces, "--service", "shp"))
        .hasMessageContainingAll("'shp'", "shop");
    assertThatThrownBy(() -> run(new InitCommand(), file, "--traces", traces, "--service", "shop"))
        .hasMessageContaining("mine-stock.csv already exists");
    assertThat(Path.of(file)).doesNotExist();
    assertThat(latencies).hasContent("precious");

    Files.delete(latencies);
    assertThat(run(new InitCommand(), file, "--traces", traces, "--service", "shop"))
        .contains("traced p50", "1 latency file");
    assertThat(run(new CheckCommand(), file)).contains("is valid: shop", "critical path 30ms");
  }

  @Test
  void checkPredictsEachLevel() throws Exception {
    assertThat(
            run(
                    new CheckCommand(),
                    "../experiments/default.yaml",
                    "--set",
                    "services.pool.threads=150")
                .replaceAll(" +", " "))
        .contains(
            "critical path 500ms",
            "Running time: about",
            "ceiling 300 a second: 150 threads / 500 ms per request",
            "200 rps 200 100 100 67% of the ceiling",
            "600 rps 600 300 300 200% of the ceiling: it cannot keep up");
  }

  @Test
  void checkPredictsTheBacklogAndTheTimeToClearIt() throws Exception {
    assertThat(
            run(
                new CheckCommand(),
                "../experiments/flash-sale.yaml",
                "--set",
                "load.surges.0.ramp=0"))
        .as("(600 - 250) for 5 s, cleared at 250 - 150 a second")
        .contains(
            "backlog of up to 1,750 requests, cleared 17.5 s after",
            "after the window has ended",
            "its queue holds only 25",
            "no backlog builds up");
    assertThat(run(new CheckCommand(), "../experiments/retry-storm.yaml"))
        .as("240 for 6 s, cleared at 300 - 240 a second")
        .contains(
            "backlog of up to 1,440 requests, cleared 24 s after",
            "retries take the load to 160% of the ceiling");
  }

  @Test
  void checkAllowsForContentionHedgesAndBudgets() throws Exception {
    Path file =
        Files.writeString(
            directory.resolve("e.yaml"),
            """
            backends:
              db: { latency: 50ms, capacity: 11, contention: 5ms }
              broken: { latency: 100ms, errors: 100% }
              slow: { latency: 100ms }
            services:
              crowded: { model: netty, workload: { call: db } }
              thrifty: { model: netty, connections: { broken: 11 }, workload: { retry: { attempts: 5, budget: 10%, do: { call: broken } } } }
              hedged: { model: netty, connections: 7, workload: { hedge: { after: 60ms, do: { call: slow } } } }
            load: { rates: 10 }
            """);
    assertThat(run(new CheckCommand(), file.toString()))
        .contains(
            "ceiling 110 a second: 11 places at db / 100 ms",
            "ceiling 100 a second: 11 connections to broken / 110 ms",
            "ceiling 50 a second: 7 connections to slow / 140 ms");
  }

  @Test
  void checkReadsBothKindsOfClaim() throws Exception {
    assertThat(run(new CheckCommand(), "../claims/fast-path.yaml"))
        .contains("is valid: fast-path", "methods 4, forks 8");
    assertThat(run(new CheckCommand(), "../claims/no-thread.yaml"))
        .contains("is valid: no-thread", "services 2, repeats 3, levels 2");
  }

  @Test
  void checkFindsAMistakeInAClaimsCriterion() throws IOException {
    String claim = Files.readString(Path.of("../claims/no-thread.yaml"));
    Path file =
        Files.writeString(directory.resolve("mine.yaml"), claim.replace("of: netty", "of: nety"));
    assertThatThrownBy(() -> run(new CheckCommand(), file.toString()))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("mine.yaml", "nety", "netty");
  }

  private static String run(Callable<Integer> command, String... arguments) throws Exception {
    var out = new StringWriter();
    new CommandLine(command).setOut(new PrintWriter(out)).parseArgs(arguments);
    assertThat(command.call()).isEqualTo(ExitStatus.DONE);
    return out.toString();
  }
}

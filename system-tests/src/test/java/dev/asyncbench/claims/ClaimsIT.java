package dev.asyncbench.claims;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.cli.Cli;
import dev.asyncbench.cli.SpoiledRun;
import dev.asyncbench.placement.DotnetSdk;
import dev.asyncbench.role.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junitpioneer.jupiter.RetryingTest;
import tools.jackson.databind.JsonNode;

/** Runs short claims through the packaged programs, as they are and with the experiment changed. */
class ClaimsIT {
  /** A slow backend, since the pause that spoils a trial is a share of its latency. */
  private static final String LOAD =
      """
      name: %s
      claim:
        statement: A fan-out takes the time of one call.
        criterion:
          - says: Two calls take less than the time of one and a half.
            check: { metric: p50, of: async, route: two, over: { route: one }, below: 1.5 }
        control:
          - says: One call does wait for the backend.
            check: { metric: p50, of: async, route: one, above: 500ms }
      backends: { store: { latency: 1s } }
      routes:
        one: { workload: { call: store } }
        two: { workload: { %s: [{ call: store, times: 2 }] } }
      services: { async: { model: %s } }
      load: { rates: [60], duration: 2s, warmup: 1s }
      """;

  /** It judges allocation, which a busy machine cannot change. */
  private static final String BENCHMARK =
      """
      name: %s
      claim:
        statement: Re-wrapping a future allocates.
        criterion:
          - says: It allocates at least one more object.
            check: { metric: allocation, of: rewrap, minus: passThrough, above: 12 }
        control:
          - says: The profiler sees the future that both make.
            check: { metric: allocation, of: passThrough, above: 12 }
        chart: time
      benchmark:
        { class: ExtraLayer, methods: [passThrough, rewrap], parameter: depth, levels: [%d],
          warmup: 150ms, duration: 200ms }
      repeats: 3
      """;

  @TempDir Path directory;
  private String output = "";

  @Test
  void aBenchmarkClaimFallsWhenItsLayersAreTakenAway() throws Exception {
    Cli.needsDotnet();
    int status =
        claims(
            BENCHMARK.formatted("layers", 8),
            BENCHMARK.formatted("none", 0).replace("{ class:", "{ runtime: dotnet, class:"));
    assertThat(status).as(output).isZero();
    assertThat(verdicts())
        .as(output)
        .containsExactly(
            "claim,verdict,jvm,dotnet", "layers,holds,holds,", "none,refuted,,refuted");

    Path fork = directory.resolve("out/layers/fork-2.json");
    assertThat(Json.MAPPER.readTree(fork).at("/0/primaryMetric/rawData/0")).hasSize(2);
    String kept = Files.readString(directory.resolve("out/layers/fork-1.json"));
    Files.delete(fork);
    assertThat(asyncbench("report", "out")).as(output).isZero();
    assertThat(verdicts()).contains("layers,inconclusive,inconclusive,");
    assertThat(asyncbench("resume", "out")).as(output).isZero();
    assertThat(verdicts()).contains("layers,holds,holds,");
    assertThat(directory.resolve("out/layers/fork-1.json")).hasContent(kept);
  }

  @RetryingTest(maxAttempts = SpoiledRun.ATTEMPTS, onExceptions = SpoiledRun.class)
  void aLoadClaimFallsWhenItsCallsAreMadeInTurn() throws Exception {
    Cli.needsDotnet();
    int status =
        claims(
            LOAD.formatted("together", "parallel", "dotnet-async"),
            LOAD.formatted("in-turn", "sequence", "netty"));
    assertThat(status).as(output).isIn(0, 3);
    JsonNode claims = Json.MAPPER.readTree(directory.resolve("out/results.json")).path("claims");
    List<String> expected = List.of("holds", "refuted");
    for (int i = 0; i < expected.size(); i++) {
      assertThat(claims.path(i).path("verdict").asString())
          .as(output)
          .isEqualTo(claims.path(i).path("valid").asBoolean() ? expected.get(i) : "inconclusive");
    }
    SpoiledRun.assertValid(status, output);
  }

  @Test
  void anUnknownBenchmarkIsRefusedBeforeAnythingIsMade() throws Exception {
    assertThat(claims(BENCHMARK.formatted("lost", 1).replace("ExtraLayer", "Missing")))
        .isEqualTo(2);
    assertThat(output).contains("no @Benchmark Missing.passThrough");
    assertThat(directory.resolve("out")).doesNotExist();
  }

  @Test
  void withoutDotnetItsVerdictsAreNotMeasuredAndItsModelsAreRefused() throws Exception {
    Map<String, String> none = Map.of("DOTNET_ROOT", "", "PATH", "", "HOME", directory.toString());
    Files.writeString(directory.resolve("e.yaml"), LOAD.formatted("e", "parallel", "dotnet-async"));
    try (Cli claims =
            Cli.start(
                directory, List.of(), none, "claims", "async-void", "e.yaml", "--out", "out");
        Cli run = Cli.start(directory, List.of(), none, "run", "e.yaml", "--out", "refused");
        Cli doctor = Cli.start(directory, List.of(), none, "doctor")) {
      assertThat(List.of(claims.status(), run.status(), doctor.status()))
          .as(claims.err())
          .containsExactly(0, 4, 0);
      assertThat(verdicts()).endsWith("async-void,not measured,,", "e,not measured,,");
      assertThat(List.of(run.err(), doctor.out()))
          .allMatch(text -> text.contains(DotnetSdk.HOW_TO_INSTALL));
      assertThat(directory.resolve("refused")).doesNotExist();
    }
  }

  @Test
  void aDotnetBuildThatFailsCostsOneClaimAtATime() throws Exception {
    Path sdk = directory.resolve("broken");
    Files.createDirectories(sdk.resolve("sdk/10.0.999"));
    Files.createDirectories(sdk.resolve("shared/Microsoft.AspNetCore.App/10.0.0"));
    Path command =
        Files.writeString(sdk.resolve("dotnet"), "#!/bin/sh\necho no compiler\nexit 1\n");
    assertThat(command.toFile().setExecutable(true)).isTrue();

    try (Cli claims =
        Cli.start(
            directory,
            List.of(),
            Map.of("DOTNET_ROOT", sdk.toString()),
            "claims",
            "async-void",
            "unobserved-fault",
            "--out",
            "out")) {
      assertThat(claims.status()).isEqualTo(4);
      assertThat(claims.err())
          .contains(
              "async-void on .NET could not be finished",
              "unobserved-fault on .NET could not be finished",
              "no compiler");
      assertThat(verdicts()).hasSize(3);
    }
  }

  private int claims(String... texts) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("claims", "--out", "out"));
    for (int i = 0; i < texts.length; i++) {
      arguments.add(Files.writeString(directory.resolve(i + ".yaml"), texts[i]).toString());
    }
    return asyncbench(arguments.toArray(String[]::new));
  }

  private int asyncbench(String... arguments) throws IOException {
    try (Cli run = Cli.run(directory, arguments)) {
      output = run.err() + run.out();
      return run.status();
    }
  }

  private List<String> verdicts() throws IOException {
    return Files.readAllLines(directory.resolve("out/verdicts.csv"));
  }
}

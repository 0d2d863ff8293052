package dev.asyncbench.cli;

import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.pool;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Levels;
import dev.asyncbench.claims.Catalogue;
import dev.asyncbench.claims.ClaimsFolder;
import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.report.Reports;
import dev.asyncbench.role.Json;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Route;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class ReportAndCompareTest {
  @TempDir Path directory;

  private record Ended(int status, String out, String err) {}

  private static Ended execute(Object command, String... arguments) {
    var out = new StringWriter();
    var err = new StringWriter();
    int status =
        new CommandLine(command)
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .setExecutionExceptionHandler(
                (failure, line, _) -> Errors.ofExecution(failure, line.getErr()))
            .execute(arguments);
    return new Ended(status, out.toString(), err.toString());
  }

  private static Ended compare(String... arguments) {
    return execute(new CompareCommand(), arguments);
  }

  private static SimulatedRun usual() {
    return SimulatedRun.of(pool("pool", 200).noisy(0.004), async("netty").noisy(0.004)).levels(200);
  }

  private String store(SimulatedRun run) throws IOException {
    return store(run.build(), Integer.MAX_VALUE);
  }

  private String store(StoredRun run, int trials) throws IOException {
    Path folder = Files.createTempDirectory(directory, "run");
    var store = new RunStore(folder);
    store.begin(run.experiment(), run.environment());
    store.save(run.noiseFloor());
    for (Trial trial : run.trials().stream().limit(trials).toList()) {
      store.save(trial, Map.of());
    }
    return folder.toString();
  }

  @Test
  void reportRebuildsFromDiskWhatTheRunWroteFromMemory() throws IOException {
    StoredRun run = usual().build();
    Reports.write(directory, run, Analysis.of(run));
    String folder = store(run, Integer.MAX_VALUE);
    Ended ended = execute(new ReportCommand(), folder, "--json");
    assertThat(ended.status()).isZero();
    assertThat(ended.out()).isEqualTo(Files.readString(directory.resolve("results.json")));
    for (String file : List.of("report.html", "report.md", "summary.csv")) {
      assertThat(Path.of(folder, file)).hasSameBinaryContentAs(directory.resolve(file));
    }
  }

  @Test
  void reportGivesARunOfClaimsAsJsonAndNothingElse() throws IOException {
    var catalogue = new Catalogue(Path.of("../claims"));
    ClaimsFolder.create(directory, catalogue.select(List.of("outage"), List.of()), catalogue);

    Ended ended = execute(new ReportCommand(), directory.toString(), "--json");

    assertThat(ended.out()).isEqualTo(Files.readString(directory.resolve("results.json")));
    assertThat(Json.MAPPER.readTree(ended.out()).path("claims")).hasSize(1);
  }

  @Test
  void reportExitsAsTheRunDid() throws IOException {
    var missed = new Expectation(Figure.P50, "a", null, null, Route.ALL, null, 100.0, 0.001);
    assertThat(
            execute(
                    new ReportCommand(),
                    store(SimulatedRun.of(async("a")).levels(50).expect(missed)))
                .status())
        .isEqualTo(1);
    assertThat(
            execute(
                    new ReportCommand(),
                    store(SimulatedRun.of(async("a").invalidAttempts(2)).levels(50).expect(missed)))
                .status())
        .isEqualTo(3);
    assertThat(execute(new ReportCommand(), directory.toString()).status()).isEqualTo(2);
    assertThat(execute(new ReportCommand(), store(usual().build(), 3)).err())
        .contains("incomplete", "asyncbench resume");
  }

  @Test
  void twoRunsOfTheSameThingShowNoRegression() throws IOException {
    Ended ended = compare(store(usual()), store(usual().day(1)), "--fail-above", "5%");
    assertThat(ended.status()).isZero();
    assertThat(ended.out()).contains("No regression").doesNotContain("warning", "REGRESSION");
  }

  @Test
  void findsABackendMadeATenthSlower() throws IOException {
    String before = store(usual());
    String after = store(usual().day(1).latency(Duration.ofMillis(550)));
    Ended ended = compare(before, after, "--fail-above", "5%");
    assertThat(ended.status()).isEqualTo(1);
    assertThat(ended.out())
        .contains("backend inventory is set up differently")
        .containsPattern("median latency .* REGRESSION");
    assertThat(compare(before, after, "--fail-above", "15%").status()).isZero();
    assertThat(compare(after, before, "--fail-above", "5%").status()).isZero();
    Ended ungated = compare(before, after, "--json");
    assertThat(ungated.status()).isZero();
    assertThat(
            Json.MAPPER
                .readTree(ungated.out())
                .at("/points/0/figures/p50_ms/ratio/value")
                .doubleValue())
        .isCloseTo(1.1, within(0.01));
  }

  @Test
  void runsWithUnequalRepeatsShowTheFiguresThatTheChangeComesFrom() throws IOException {
    String three = store(SimulatedRun.of(async("a").noisy(0.2)).levels(200).repeats(3));
    String one = store(SimulatedRun.of(async("a").noisy(0.2)).levels(200).repeats(1).day(1));
    for (Ended ended : List.of(compare(three, one, "--json"), compare(one, three, "--json"))) {
      var median = Json.MAPPER.readTree(ended.out()).at("/points/0/figures/p50_ms");
      assertThat(median.at("/after/value").doubleValue() / median.at("/before/value").doubleValue())
          .isCloseTo(median.at("/ratio/value").doubleValue(), within(0.001));
    }
  }

  @Test
  void aFigureThatOneTrialLacksIsShownWithoutThatRepeatOnBothSides() throws IOException {
    String unread = store(withFirstTrialsReadings(_ -> RoleReadings.NONE));
    var hungry = new Readings(Map.of(ProcessMeters.CPU_SECONDS, 3.0));
    String costly =
        store(
            withFirstTrialsReadings(
                was ->
                    new RoleReadings(
                        was.before(), was.opened(), was.closed().with(hungry), was.after())));
    for (Ended ended :
        List.of(compare(unread, costly, "--json"), compare(costly, unread, "--json"))) {
      var cpu = Json.MAPPER.readTree(ended.out()).at("/points/0/figures/" + Figure.CPU.column());
      assertThat(cpu.at("/before/value").doubleValue()).isCloseTo(100, within(0.1));
      assertThat(cpu.at("/after/value").doubleValue()).isCloseTo(100, within(0.1));
      assertThat(cpu.at("/ratio/value").doubleValue()).isCloseTo(1, within(0.001));
    }
  }

  private static SimulatedRun withFirstTrialsReadings(UnaryOperator<RoleReadings> change) {
    var first = new AtomicBoolean(true);
    UnaryOperator<LevelData> edit =
        was ->
            first.getAndSet(false)
                ? Levels.withReadings(was, change.apply(was.service()), was.backend())
                : was;
    return SimulatedRun.of(async("a").edited(edit)).levels(200).repeats(3);
  }

  @Test
  void newFailuresAndNewOverloadAreRegressions() throws IOException {
    String before = store(SimulatedRun.of(pool("a", 200)).levels(300));
    assertThat(
            compare(
                    before,
                    store(SimulatedRun.of(pool("a", 200).failing(0.03)).levels(300)),
                    "--fail-above",
                    "5%")
                .status())
        .isEqualTo(1);
    Ended overloaded =
        compare(before, store(SimulatedRun.of(pool("a", 120)).levels(300)), "--fail-above", "50%");
    assertThat(overloaded.status()).isEqualTo(1);
    assertThat(overloaded.out()).contains("now overloaded");
  }

  @Test
  void aGateThatCannotJudgeDoesNotPass() throws IOException {
    String before = store(usual());
    assertThat(compare(before, store(usual().quick()), "--fail-above", "5%").status()).isEqualTo(2);
    assertThat(compare(before, store(usual().build(), 1), "--fail-above", "5%").status())
        .isEqualTo(2);
    assertThat(compare(before, store(usual().levels(50))).err())
        .contains("no service at the same level");
    assertThat(compare(before, before, "--fail-above", "0.05").err())
        .contains("--fail-above", "5%");
    assertThat(
            compare(
                    before,
                    store(SimulatedRun.of(async("netty").invalidAttempts(2)).levels(200)),
                    "--fail-above",
                    "5%")
                .status())
        .isEqualTo(3);
  }
}

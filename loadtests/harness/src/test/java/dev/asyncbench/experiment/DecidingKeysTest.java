package dev.asyncbench.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pods, habits, goals and sweeps, as a file gives them. */
class DecidingKeysTest {
  @TempDir Path directory;

  @Test
  void aPodIsReadAsKubernetesWritesIt() {
    Experiment experiment =
        read("services.pool={model: pool, cpus: 500m, memory: 512Mi, jvm: -Xss256k}");
    assertThat(experiment.baseline().pod())
        .isEqualTo(new Pod(0.5, 512L << 20, List.of("-Xss256k")));
    assertThat(experiment.service("netty").pod()).isEqualTo(Pod.NONE);
  }

  @Test
  void aGoalIsAtTheHighestLevelAndSurvivesBeingStored() {
    Experiment experiment =
        read(
            "load={rates: [100, 600], duration: 30s, surges: {from: 10s, for: 1s, times: 2}}",
            "goal={p99: 2s, recovery: 5s}");
    assertThat(experiment.goal())
        .isEqualTo(new ServiceGoal(600, Duration.ofSeconds(2), "all", null, Duration.ofSeconds(5)));
    ExperimentWriter.write(experiment, directory);
    assertThat(ExperimentReader.read(directory.resolve("experiment.yaml"))).isEqualTo(experiment);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      services.pool.cpus=0.125 | whole hundredths
      services.pool.cpus=0 | whole hundredths
      services.pool.memory=512 | with its unit
      services.pool.jvm=-Xss1m -Xmx1g | no shell splits
      services.pool.jvm=[-jar] | is not a JVM option
      services.pool.jvm=[Xmx1g] | is not a JVM option
      services.pool={url: 'http://localhost', cpus: 1} | running already
      workload={lock: {name: a, do: {lock: {name: a, do: []}}}} | inside itself
      workload=[{lock: {name: a, do: []}}, {lock: {name: a, kind: reentrant, do: []}}] | another kind
      workload={hold: {size: 2GB, do: []}} | limit of 1GB
      workload={transaction: {on: stok, do: []}} | there is no backend 'stok'
      goal={at: 500, p99: 2s} | not a level of the load
      goal={at: 600} | 'p99' is missing
      goal={p99: 10s} | could never be missed
      goal={p99: 2s, route: home} | no route
      goal={p99: 2s, recovery: 1s} | nothing to recover from
      vary={seed: [1, 2]} | only run and check take a sweep
      """)
  void aMistakeNamesItsCause(String change, String cause) {
    assertThat(new ExperimentFiles(directory).refusal(ExperimentFiles.SMALL, change))
        .contains(cause);
  }

  /** A quick run stores a shorter window, with too few requests for a p99. */
  @Test
  void aGoalIsReadWithAnyWindow() {
    assertThat(read("load={rates: 5, duration: 2s}", "goal={p99: 2s}").goal()).isNotNull();
  }

  @Test
  void aSweepHasEveryCombinationWithTheLastKeyChangingFastest() {
    Sweep sweep =
        sweep("{services.pool.threads: [100, 200], services: {netty: {memory: [~, 1GB, 2GB]}}}");
    assertThat(sweep.combinations())
        .map(each -> each.baseline().settings().orElseThrow().threads())
        .containsExactly(100, 100, 100, 200, 200, 200);
    assertThat(sweep.combinations())
        .map(each -> each.service("netty").pod().memoryBytes())
        .containsExactly(null, 1L << 30, 2L << 30, null, 1L << 30, 2L << 30);
    assertThat(Sweep.label(sweep.keys(), 3))
        .isEqualTo("services.pool.threads = 200, services.netty.memory = none");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      {} | no key to vary
      {seed: []} | has no values
      {seed: [1, 1]} | given twice
      {services.pool.threads: [1,500]} | could be one level or two
      {services.pol.threads: [1, 2]} | the file has no 'pol'
      {services.pool.threads: [1, many]} | combination services.pool.threads = many
      {load.duration: [1s], load: [{rates: 5}]} | would replace a key
      {seed: [1, 2, 3, 4, 5], repeats: [1, 2, 3, 4, 5], name: [a, b, c, d, e]} | 5 x 5 x 5 values make more combinations than the limit of 100
      """)
  void aMistakenSweepNamesItsLine(String vary, String cause) {
    assertThatThrownBy(() -> sweep(vary))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("given.yaml:9", cause);
  }

  private Experiment read(String... changes) {
    return new ExperimentFiles(directory).read(ExperimentFiles.SMALL, changes);
  }

  private Sweep sweep(String vary) {
    Path file =
        new ExperimentFiles(directory)
            .save((ExperimentFiles.SMALL + "vary: " + vary).getBytes(UTF_8));
    return SweepReader.read(Document.read(file, List.of()), List.of());
  }
}

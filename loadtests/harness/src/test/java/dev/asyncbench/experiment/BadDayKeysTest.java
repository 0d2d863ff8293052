package dev.asyncbench.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.role.LoadCurve;
import dev.asyncbench.workload.Step;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys for load that changes, clients' habits and guards. */
class BadDayKeysTest {
  private final ExperimentFiles files;

  BadDayKeysTest(@TempDir Path directory) throws IOException {
    files = new ExperimentFiles(directory);
    Files.writeString(directory.resolve("hour.csv"), "time,rate\n10:00,50\n10:30,200\n11:00,100\n");
  }

  @Test
  void aSurgesRampsLieInsideIt() {
    LoadCurve curve =
        read("load.surges={from: 2s, for: 5s, times: 4, ramp: 1s}").load().variation().curve();

    assertThat(List.of(2.0, 2.5, 3.0, 6.0, 6.5, 7.0))
        .map(curve::factorAt)
        .containsExactly(1.0, 2.5, 4.0, 4.0, 2.5, 1.0);
  }

  @Test
  void aCurveSetsTheWindowAndItsPeakIsTheLevel() {
    Experiment experiment = read("load.shape={file: hour.csv, speed: 60}");

    assertThat(experiment.load().duration()).isEqualTo(Duration.ofMinutes(1));
    assertThat(List.of(-1.0, 15.0, 30.0, 60.0))
        .map(experiment.load().variation().curve()::factorAt)
        .containsExactly(0.25, 0.625, 1.0, 0.5);
    Path stored = files.directory().resolve("stored");
    ExperimentWriter.write(experiment, stored);
    assertThat(ExperimentReader.read(stored.resolve("experiment.yaml"))).isEqualTo(experiment);
  }

  @Test
  void limitsOfOneNameShareTheirPlaces() {
    Experiment experiment =
        read(
            "workload=[{limit: {name: db, max: 5, do: []}}, {limit: {max: 5, do: []}}, {limit: {name: db, do: []}}]");

    assertThat(
            experiment
                .baseline()
                .steps()
                .filter(Step.Limit.class::isInstance)
                .map(Step.Limit.class::cast))
        .map(limit -> List.of(limit.slot(), limit.max()))
        .containsExactly(List.of(0, 5), List.of(1, 5), List.of(0, 5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          load.surges={from: 8s, for: 5s, times: 2}                | would end at 13s, past the measured window of 10s
          load.surges={for: 2s, times: 2, ramp: 1.5s}              | at most half of 'for'
          load.surges={for: 2s, times: 1}                          | must be above 1
          load.surges={for: 2s, times: 5000}                       | over the limit
          load.surges=[{for: 2s, times: 2}, {from: 1s, for: 2s, times: 2}] | overlaps another
          load.shape={file: none.csv}                              | no such file
          load={rates: 5, duration: 30s, shape: {file: hour.csv}}  | takes 1h, and the window can be only 30s. Set speed: 120
          load={rates: 5, shape: {file: hour.csv}, surges: {for: 1s, times: 2}} | Keep 'shape' or 'surges'
          load={rates: 5, start: cold, warmup: 5s}                 | a cold start has no warm-up
          load.client={backoff: 1s}                                | Add 'retries'
          load.client={bandwidth: 0}                               | must read something
          backends.stock.faults={kind: hang, for: 1s, share: 5%}   | use kind: errors
          services.netty.queue=5                                   | netty has no pool
          services.pool.connections={stok: 5}                      | Did you mean 'stock'?
          services.pool.connection_wait=1s                         | Add 'connections'
          workload={call: stock, budget: 10%}                      | belongs inside one
          workload={retry: {attempts: 1, budget: 10%, do: []}}     | no retry to budget
          workload={retry: {attempts: 2, growth: 2, do: []}}       | backoff: 100ms
          workload={limit: {max: auto, do: []}}                    | a whole number, or adaptive
          workload={limit: {max: 5, when_full: reject, wait: 1s, do: []}} | no queue to wait in
          workload={limit: {name: a, max: 5, do: {limit: {name: a, do: []}}}} | inside itself
          workload=[{limit: {name: a, max: 5, do: []}}, {limit: {name: a, max: 6, do: []}}] | another size
          workload={breaker: {failures: 0%, open_for: 1s, do: []}} | cannot be zero
          workload={hedge: {do: []}}                               | 'after' is missing
          expect={metric: recovery, of: pool, below: 5s}           | nothing to recover from
          """)
  void aMistakeIsToldOnceWithItsFix(String override, String message) {
    assertThat(files.refusal(ExperimentFiles.SMALL, override)).contains(message).hasLineCount(1);
  }

  private Experiment read(String override) {
    return files.read(ExperimentFiles.SMALL, override);
  }
}

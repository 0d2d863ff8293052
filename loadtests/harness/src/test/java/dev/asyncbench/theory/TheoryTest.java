package dev.asyncbench.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each expected value is worked out by hand from the experiment. */
class TheoryTest {
  private static final String EXPERIMENT =
      """
      backends:
        a: { latency: 100ms }
        narrow: { latency: 100ms, capacity: 5 }
        flaky: { latency: 100ms, errors: 50% }
        tail: { latency: { p50: 10ms, p99: 102.4ms } }
        even: { latency: { file: even.csv } }
        db: { latency: 50ms, type: postgres }
      workload: { call: a }
      services: { s: { model: virtual } }
      load: { rates: 100 }
      """;

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          virtual      | [{call: a, times: 3}, {wait: 5ms}]                        | 305
          virtual      | {parallel: [{call: a, times: 9}, {wait: 5ms}]}            | 100
          blocked-loop | {parallel: [{call: a, times: 3}]}                         | 100
          virtual      | {timeout: {after: 30ms, then: continue, do: {call: a}}}   | 30
          virtual      | [{timeout: {after: 30ms, do: {call: a}}}, {wait: 1s}]     | 30
          virtual      | {retry: {attempts: 3, backoff: 20ms, do: {call: flaky}}}  | 190
          virtual      | {parallel: [{call: flaky}, {wait: 300ms}]}                | 200
          virtual      | [{cache: {ttl: 1s, do: {call: a}}}, {wait: 5ms}]          | 5
          virtual      | [{detach: {do: [{compute: 7ms}, {call: a}]}}, {wait: 5ms}] | 5
          netty        | [{detach: {do: [{compute: 7ms}, {call: a}]}}, {wait: 5ms}] | 12
          netty        | [{detach: {do: [{call: a}, {compute: 7ms}]}}, {wait: 5ms}] | 5
          netty        | {parallel: [{compute: 7ms, times: 3}]}                    | 21
          virtual      | {call: tail}                                              | 16.49
          virtual      | {call: even}                                              | 50
          virtual      | {parallel: [{call: even, times: 4}]}                      | 80
          """)
  void meanTime(String model, String workload, double millis) throws IOException {
    Theory theory = theory("services.s.model=" + model, "workload=" + workload);
    assertThat(theory.meanTime().orElseThrow().toNanos() / 1e6)
        .isCloseTo(millis, withinPercentage(1.5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          model: pool, threads: 20             | {parallel: [{call: a, times: 4}]}            | 200 | THREADS
          model: sync-over-async, threads: 20  | {parallel: [{call: a, times: 4}]}            | 200 | THREADS
          model: async-over-sync, threads: 20  | {parallel: [{call: a, times: 4}]}            | 50  | THREADS
          model: async-over-sync, threads: 20  | [{call: a}, {wait: 1s}]                      | 200 | THREADS
          model: blocked-loop                  | {parallel: [{call: a, times: 4}]}            | 20  | THREADS
          model: netty, connections: 8         | {parallel: [{call: a, times: 4}]}            | 20  | CONNECTIONS
          model: netty, connections: 8         | {timeout: {after: 50ms, do: {call: a}}}      | 160 | CONNECTIONS
          model: netty                         | {call: db}                                   | 200 | CONNECTIONS
          model: pool                          | {detach: {do: {call: narrow}}}               | 50  | BACKEND
          model: virtual                       | [{limit: {max: 6, do: {call: a}}, times: 2}] | 30  | CONNECTIONS
          model: netty                         | {compute: 4ms}                               | 500 | CPU
          model: netty, threads: 1             | {compute: 4ms}                               | 250 | THREADS
          model: pool                          | {compute: 4ms}                               | 500 | CPU
          """)
  void lowestCeilingOnTwoCpus(
      String service, String workload, double rate, RateCeiling.Resource limit) throws IOException {
    RateCeiling ceiling =
        theory("services.s={" + service + "}", "workload=" + workload).rateCeiling(2).orElseThrow();
    assertThat(ceiling.rate()).isCloseTo(rate, within(1e-6));
    assertThat(ceiling.resource()).isEqualTo(limit);
  }

  @Test
  void aCeilingShowsItsDivisionAndNeedsABound() throws IOException {
    assertThat(theory("services.s.model=pool").rateCeiling(1).orElseThrow().explanation())
        .isEqualTo("200 threads / 100 ms per request");
    assertThat(theory().rateCeiling(1)).isEmpty();
  }

  @Test
  void theCriticalPathIsAMedian() throws IOException {
    assertThat(theory("workload.call=tail").criticalPath().orElseThrow().toNanos() / 1e6)
        .isCloseTo(10, withinPercentage(1.5));
  }

  @Test
  void routesCountByWeightAndFanOutCountsInCalls() throws IOException {
    Theory theory =
        theory(
            "workload=",
            "routes={x: {weight: 3, workload: {parallel: [{call: a, times: 4}]}}, y: {workload: {wait: 500ms}}}");
    assertThat(theory.criticalPath()).contains(Duration.ofMillis(500));
    assertThat(theory.meanTime()).contains(Duration.ofMillis(200));
    assertThat(theory.inFlight(100).orElseThrow()).isCloseTo(20, within(1e-6));
    assertThat(theory.callsInFlight(100).orElseThrow()).isCloseTo(30, within(1e-6));
  }

  @Test
  void usersWhoThinkAreNotInFlight() throws IOException {
    Theory theory = theory("load={users: 50, think: 400ms}");
    assertThat(theory.offeredRate(50).orElseThrow()).isCloseTo(100, within(1e-6));
    assertThat(theory.inFlight(50).orElseThrow()).isCloseTo(10, within(1e-6));
  }

  @Test
  void nothingIsPredictedOfAServiceThatDescribesNoWork() throws IOException {
    Theory theory = theory("workload=", "services.s={url: 'http://localhost:1'}");
    assertThat(theory.criticalPath()).isEmpty();
    assertThat(theory.inFlight(100)).isEmpty();
    assertThat(theory.rateCeiling(1)).isEmpty();
    assertThat(theory.offeredRate(100)).hasValue(100);
  }

  private Theory theory(String... overrides) throws IOException {
    Files.writeString(directory.resolve("even.csv"), "percentile,ms\n0,0\n100,100\n");
    Experiment experiment =
        ExperimentReader.read(
            Files.writeString(directory.resolve("e.yaml"), EXPERIMENT), List.of(overrides));
    return Theory.of(experiment, experiment.baseline());
  }
}

package dev.asyncbench.experiment;

import static dev.asyncbench.experiment.ExperimentFiles.SMALL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that are refused, and what the user is told. */
class MistakesTest {
  private final ExperimentFiles files;

  MistakesTest(@TempDir Path directory) {
    files = new ExperimentFiles(directory);
  }

  @Test
  void theArrivalsOfAConfirmationAreNoChoiceInAFile() {
    String text =
        """
        backends: { stock: { latency: 500ms } }
        workload: { call: stock }
        services: { pool: { model: pool } }
        load: { rates: [100], arrivals: poisson-process }
        """;
    assertThat(files.refusal(text)).contains("load.arrivals: 'poisson-process' is not known");
  }

  @Test
  void listsEveryMistakeOnceWithItsLine() {
    String text =
        """
        backends:
          stock: { latency: 500 }
        workload: { call: stok }
        services:
          pool: { modle: pool }
          netty: { model: nety }
        load:
          rates: [1,000]
        repeats: 3
        repeats: 4
        expect:
          - { metric: p99_ms, of: netty, below: 1s }
        """;
    assertThat(files.refusal(text).lines())
        .containsExactly(
            "7 mistakes:",
            "given.yaml:2: backends.stock.latency: '500' has no unit. Write 500ms or 500s.",
            "given.yaml:3: workload.call: there is no backend 'stok'. Did you mean 'stock'?",
            "given.yaml:5: services.pool: unknown key 'modle'. Did you mean 'model'?",
            "given.yaml:6: services.netty.model: 'nety' is not known. Did you mean 'netty'?",
            "given.yaml:8: load.rates.1: '000' starts with a zero, as the end of 1,000 does. Write numbers with no separator or leading zero: 1000.",
            "given.yaml:10: 'repeats' is given twice, first at given.yaml:9. Keep one.",
            "given.yaml:12: expect.0.metric: 'p99_ms' is not known. Did you mean 'p99'?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          load.rates=[1,500]                                | could be one level or two
          load.rates=[800, 12,500]                          | could be one level or two
          load.rates=1,500                                  | has a comma
          load.rates=1.500                                  | could mean thousands
          load.rates=[5, 5]                                 | given twice
          load.rates=[]                                     | Give 1 to 100
          load.rates=2000000                                | limit of 1000000
          load.rates=0.01                                   | less than one request
          load.users=5                                      | either 'rates' or 'users'
          load.think=1s                                     | only users think
          load.timeout=1s                                   | every request would time out
          load.duration=0s                                  | cannot be zero
          load.durtion=1s                                   | Did you mean 'duration'?
          backends.stok.latency=1s                          | Did you mean 'stock'?
          backends.STOCK={latency: 1s}                      | BACKEND_STOCK_URL
          backends.stock.errors=5                           | is not a share
          backends.stock.size=1GB                           | over the limit
          backends.stock.url=postgresql://localhost/a       | Add type: postgres
          backends.stock.latency={p50: 2s, p99: 1s}         | p99 is below p50
          backends.stock.latency={file: none.csv}           | none.csv: there is no such file
          backends.stock.faults={kind: hang, for: 1s, by: 1s}     | only a slowdown
          backends.stock.faults={kind: hang, for: 1s, from: 10s}  | would start after
          backends.db={type: postgres, latency: 1s, errors: 1%}   | cannot be told to fail
          backends.db={type: postgres, latency: 1s, capacity: 1}  | its own capacity
          workload={call: stock, wait: 1s}                  | one step cannot be all of
          workload={call: stock, times: 2}                  | within a list
          workload={paralel: []}                            | Did you mean 'parallel'?
          workload={timeout: 1s}                            | expected keys and values
          workload={retry: {attempts: 2}}                   | 'do' is missing
          workload=[{times: 200, parallel: [{wait: 1s, times: 200}]}]  | limit of 10000 steps
          workload={retry: {attempts: 200, do: {retry: {attempts: 200, do: []}}}} | limit of 10000 steps
          services.x={model: virtual, threads: 5}           | no bound on its threads
          services.x={model: pool, continuation: pool}      | only sync-over-async
          services.x={model: pool, url: 'http://localhost'} | exactly one of
          services.x={url: 'localhost:8080'}                | not a valid address
          services.x={command: java -jar a.jar}             | no shell splits this
          services.pool.routes={all: {workload: []}}        | another name
          name="a\\nb"                                      | control character
          request.headers={X-A: "a\\r\\nX-B: b"}            | cannot hold a line break
          request.headers={"X\\nA": b}                      | not a header's name
          request.path=orders                               | starts with a slash
          expect={metric: p99, of: pool, below: 600}        | has no unit
          expect={metric: p99, of: pool, over: netty, below: 1s} | on a ratio
          expect={metric: slow_share, of: pool, below: 1%}  | Set load.slow
          expect={metric: ok, of: pool}                     | there is no bound
          expect={metric: ok, of: pool, above: 2, below: 1} | both above and below
          expect={metric: ok, of: pool, route: x, above: 2} | has no route 'x'
          repeats                                           | not KEY=VALUE
          repeats=[1                                        | not valid YAML
          """)
  void aMistakeInAnOverrideNamesTheFlagAndTheCause(String override, String cause) {
    assertThat(files.refusal(SMALL, override))
        .startsWith("--set " + override.split("=", 2)[0] + ": ")
        .contains(cause)
        .hasLineCount(1);
  }

  @Test
  void anExpectationThatAnOverrideLeavesDanglingSaysHowToDropIt() {
    String text = SMALL + "expect: [{ metric: ok, of: pool, at: 600, above: 1 }]\n";
    assertThat(files.refusal(text, "load.rates=[100,200]"))
        .startsWith("given.yaml:9: ")
        .contains("100, 200", "--set expect=[]");
    assertThat(files.read(text, "load.rates=[100,200]", "expect=[]").expectations()).isEmpty();
  }

  @Test
  void aBuiltInModelNeedsAWorkload() {
    assertThat(files.refusal(SMALL, "workload=")).contains("needs a workload");
    assertThat(files.refusal(SMALL.replace("workload", "worklaod"))).hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "services.x={url: 'http://me:sesame@localhost'}",
        "services.x={url: 'http://me:se/same#sesame@localhost'}",
        "services.x={url: 'http://me:${A}sesame@localhost'}",
        "services.x={url: 'http://localhost', metrics: 'http://:sesame@localhost/m'}",
        "services.x={command: [app, '--db=postgres://me:sesame@localhost/a']}",
        "backends.db={type: postgres, latency: 1s, url: 'postgresql://me:sesame@localhost/a'}",
        "backends.db={type: postgres, latency: 1s, url: 'postgresql://me:12/sesame@localhost/a'}",
        "backends.db={type: postgres, latency: 1s, url: 'jdbc:postgresql://localhost/a?user=me&password=sesame'}"
      })
  void aPasswordIsRefusedAndNeverShown(String override) {
    assertThat(files.refusal(SMALL, override)).contains("${PASSWORD}").doesNotContain("sesame");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "repeats: http://me:sesame@localhost",
        "x: { url: http://me:sesame@localhost/${A} }",
        "http://me:sesame@localhost: 1"
      })
  void aPasswordInTheWrongPlaceIsNotShownEither(String line) {
    assertThat(files.refusal(SMALL + line)).startsWith("given.yaml:9: ").doesNotContain("sesame");
  }

  @Test
  void textThatIsNotAnExperimentIsRefusedPlainly() {
    assertThat(files.refusal("")).contains("is empty");
    assertThat(files.refusal("just words")).contains("has no keys");
    assertThat(files.refusal("load:\n\trates: 5")).contains("given.yaml:2", "tabs");
    assertThat(files.refusal(SMALL + "question: \u0007")).contains("given.yaml:9", "U+0007");
    assertThat(files.refusal(SMALL + "---\nname: b")).contains("second document");
    assertThat(files.refusal("PK\u0003\u0004...")).contains("not a text file");
    assertThatThrownBy(() -> ExperimentReader.read(files.directory()))
        .hasMessageContaining("is a directory");
  }

  @Test
  void textThatMayHaveBeenMisreadIsRefused() {
    byte[] cyrillic = SMALL.replace("café", "Магазин").getBytes(Charset.forName("windows-1251"));
    byte[] stray = (SMALL + "#?").getBytes(UTF_8);
    stray[stray.length - 1] = (byte) 0xff;
    assertThatThrownBy(() -> ExperimentReader.read(files.save(cyrillic)))
        .hasMessageContainingAll("given.yaml:1", "as UTF-8");
    assertThatThrownBy(() -> ExperimentReader.read(files.save(stray)))
        .hasMessageContainingAll("given.yaml:9", "as UTF-8");
    assertThat(files.refusal(SMALL.replace("name: ", "name:\u00a0"))).contains("no-break spaces");
  }

  @Test
  void inputPastALimitIsRefused() {
    var aliases = new StringBuilder("a0: &a0 [x, x]\n");
    for (int i = 1; i < 60; i++) {
      aliases.append("a%d: &a%1$d [*a%d, *a%2$d]\n".formatted(i, i - 1));
    }
    assertThat(files.refusal(aliases.toString())).contains("limit of 200000 values");
    assertThat(files.refusal("a: &a [*a]")).contains("no finished anchor");
    assertThat(files.refusal("a: " + "[".repeat(1_000_000))).contains("limit of 100 levels");
    assertThat(files.refusal("#".repeat(ExperimentLimits.EXPERIMENT_BYTES + 1)))
        .contains("limit of 2 MB");
    assertThat(files.refusal(SMALL, "workload=" + "[".repeat(31) + "]".repeat(31)))
        .contains("limit of 30 levels");
    assertThat(
            files.refusal(
                SMALL
                    + IntStream.range(0, 5_000)
                        .mapToObj(i -> "k" + i + ": 1\n")
                        .collect(Collectors.joining())))
        .startsWith("The first 100 mistakes")
        .hasLineCount(101);
  }

  @Test
  void noDamageToAFileEndsInAnythingButAClearError() throws IOException {
    var random = new SplittableRandom(7);
    List<String> pieces =
        List.of(
            "[", "]", "{", "}", ": ", "\n", "- ", "*a", "&a ", "0", "-1", "1e99", "null", "\"", "%",
            "!!", ",", "? ", "");
    int refused = 0;
    for (Path example : ExamplesTest.examples()) {
      String text = Files.readString(example).replaceAll("(?m)^#.*\n", "");
      for (int i = 0; i < 200; i++) {
        int at = random.nextInt(text.length() - 8);
        try {
          files.read(
              text.substring(0, at)
                  + pieces.get(random.nextInt(pieces.size()))
                  + text.substring(at + random.nextInt(8)));
        } catch (BadInput e) {
          assertThat(e.getMessage()).containsPattern("given.yaml:\\d+: ");
          refused++;
        }
      }
    }
    assertThat(refused).isGreaterThan(500);
  }
}

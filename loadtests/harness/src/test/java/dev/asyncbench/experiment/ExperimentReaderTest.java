package dev.asyncbench.experiment;

import static dev.asyncbench.experiment.ExperimentFiles.SMALL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Fault;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that are accepted, and what they mean. */
class ExperimentReaderTest {
  private final ExperimentFiles files;

  ExperimentReaderTest(@TempDir Path directory) {
    files = new ExperimentFiles(directory);
  }

  @Test
  void fillsInTheDefaults() {
    List<Route> routes = List.of(Route.only(new Step.Call("stock")));
    Duration ten = Duration.ofSeconds(10);
    assertThat(files.read(SMALL))
        .isEqualTo(
            new Experiment(
                "café",
                "",
                List.of(Backend.healthy("stock", new Latency.Fixed(Duration.ofMillis(1500)))),
                List.of(
                    new Service(
                        "pool", new Service.BuiltIn(ModelSettings.defaults(Model.POOL)), routes),
                    new Service(
                        "netty", new Service.BuiltIn(ModelSettings.defaults(Model.NETTY)), routes)),
                new Load(
                    Load.Unit.RPS,
                    List.of(600.0),
                    LoadOrder.Arrivals.POISSON,
                    Duration.ZERO,
                    ten,
                    ten,
                    null,
                    null),
                3,
                1,
                List.of()));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void anyEncodingWithWindowsLineEndsReadsTheSame(Charset charset, boolean mark) {
    Experiment clean = files.read(SMALL);
    byte[] saved = ((mark ? "\ufeff" : "") + SMALL.replace("\n", "\r\n")).getBytes(charset);
    assertThat(ExperimentReader.read(files.save(saved))).isEqualTo(clean);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "model: netty|model: NETTY",
        "1500ms|1.5 s",
        "[600]|600",
        "[600]|[\"600\"]",
        "name:|claim: { any: thing }\\nname:",
        "name:|---\\nname:"
      })
  void otherSpellingsReadTheSame(String clean, String typed) {
    assertThat(files.read(SMALL.replace(clean, typed.replace("\\n", "\n"))))
        .isEqualTo(files.read(SMALL));
  }

  @Test
  void readsJsonIndentedWithTabs() {
    String json =
        """
        {
        \t"$schema": "experiment.schema.json", "name":"caf\\u00e9",
        \t"backends": {"stock": {"latency": "1500ms", "capacity": null}},
        \t"workload": {"call": "stock"},
        \t"services": {"pool": {"model": "pool"}, "netty": {"model": "netty"}},
        \t"load": {"rates": [600]}
        }
        """;
    assertThat(files.read(json)).isEqualTo(files.read(SMALL));
  }

  @Test
  void sortsLevelsAndReadsSharesSizesAndFaults() {
    Experiment experiment =
        files.read(
            SMALL,
            "load.rates=[600, 50, 100]",
            "backends.stock={latency: 1s, errors: 7%, size: 4KB, faults: [{kind: slowdown, for: 2s, by: 1s}]}");
    assertThat(experiment.load().levels()).containsExactly(50.0, 100.0, 600.0);
    Backend stock = experiment.backends().getFirst();
    assertThat(stock.errors()).isEqualTo(0.07);
    assertThat(stock.size()).isEqualTo(4096);
    assertThat(stock.faults())
        .containsExactly(
            new Fault(
                Fault.Kind.SLOWDOWN, Duration.ZERO, Duration.ofSeconds(2), Duration.ofSeconds(1)));
  }

  @Test
  void copiesShareASlotAndOtherPlacesDoNot() {
    Step workload =
        files
            .read(
                SMALL, "workload=[{limit: &l {max: 2, do: {call: stock}}, times: 2}, {limit: *l}]")
            .baseline()
            .routes()
            .getFirst()
            .workload();
    assertThat(workload.children())
        .map(step -> ((Step.Limit) step).slot())
        .containsExactly(0, 0, 1);
  }

  @Test
  void aServiceOverridesTheWorkloadAndKeepsTheRequest() {
    Experiment experiment =
        files.read(SMALL, "request.path=/x", "services.netty.workload={sequence: []}");
    Route own = experiment.service("netty").routes().getFirst();
    assertThat(own.workload()).isEqualTo(new Step.Sequence(List.of()));
    assertThat(own.request().path()).isEqualTo("/x");
    assertThat(experiment.baseline().routes().getFirst().workload())
        .isEqualTo(new Step.Call("stock"));
  }

  @Test
  void boundsAreInTheFiguresOwnUnit() {
    Experiment experiment =
        files.read(
            SMALL
                + """
                expect:
                  - { metric: p99, of: pool, below: 1.5s }
                  - { metric: p99, of: pool, over: netty, below: 1.5 }
                  - { metric: failure_share, of: pool, below: 2% }
                  - { metric: rss, of: pool, below: 1GB }
                  - { metric: cpu, of: pool, below: 0.2ms }
                """);
    assertThat(experiment.expectations())
        .map(Expectation::below)
        .containsExactly(1500.0, 1.5, 0.02, 1024.0, 200.0);
  }

  @Test
  void variablesStayUnexpandedAndNeedNotBeSet() {
    String url = "https://me:${NOT_SET}@localhost:${NOT_SET_PORT}/users/@me";
    assertThat(files.read(SMALL, "services.own={url: '" + url + "'}").service("own").kind())
        .isEqualTo(new Service.AtUrl(url, null));
  }

  @Test
  void anOverrideChangesOneUseOfAnAliasAndFindsNamesWithDots() {
    String text =
        SMALL.replace(
            "pool: { model: pool }",
            "a: &a { model: pool, threads: 5 }\n  v1.2: *a\n  c: { <<: *a, threads: 7 }");
    assertThat(files.read(text, "services.v1.2.threads=6", "services.netty=").services())
        .map(service -> service.settings().orElseThrow().threads())
        .containsExactly(5, 6, 7);
  }

  @Test
  void anOverrideTakesAListWithNoSpaces() {
    assertThat(files.read(SMALL, "load.rates=[50,100,200]", "load.rates.2=300").load().levels())
        .containsExactly(50.0, 100.0, 300.0);
  }

  @Test
  void aShortTimeoutIsKeptWhileAnythingCanSucceed() {
    for (String chance :
        List.of(
            "services.netty.workload={wait: 1ms}",
            "backends.stock.latency={p50: 2s, p99: 9s}",
            "workload={cache: {ttl: 1s, do: {call: stock}}}")) {
      assertThat(files.read(SMALL, "load.timeout=1s", chance).load().timeout()).hasSeconds(1);
    }
  }

  @Test
  void aCallersOwnSectionAddsToTheSameListOfMistakes() {
    Path file =
        files.save(
            (SMALL + "repeats: 0\nclaim:\n  test: { metric: p99, of: nety, below: 1s, why: x }\n")
                .getBytes(UTF_8));
    Document document = Document.read(file, List.of());
    Experiment experiment = ExperimentReader.read(document, "claim");
    assertThat(ExpectationReader.read(document.root().get("claim").get("test"), experiment, "why"))
        .isEmpty();
    assertThatThrownBy(document::throwIfMistaken)
        .hasMessageContainingAll("2 mistakes", ":9: repeats", ":11: claim.test.of");
  }
}

package dev.asyncbench.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.asyncbench.workload.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.LoadSettings;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The schema for editors and the reader agree on what an experiment looks like. */
class SchemaTest {
  private final JsonNode source =
      JsonMapper.shared().readTree(ExamplesTest.EXAMPLES.resolve("experiment.schema.json"));
  private final Schema schema =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12).getSchema(source);

  @TempDir Path directory;

  @Test
  void bothKnowTheSameKeysAndWords() {
    assertThat(keys(""))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(ExperimentReader.KEYS.stream(), Stream.of("claim")).toList());
    Map.of(
            "backend", BackendReader.KEYS,
            "fault", BackendReader.FAULT_KEYS,
            "service", ServiceReader.KEYS,
            "route", RouteReader.KEYS,
            "request", RequestReader.KEYS,
            "load", LoadReader.KEYS,
            "expectation", ExpectationReader.KEYS,
            "step/anyOf/1", StepReader.KEYS)
        .forEach(
            (part, keys) ->
                assertThat(keys("/$defs/" + part)).containsExactlyInAnyOrderElementsOf(keys));
    Map.of(
            "login",
            LoginReader.KEYS,
            "surge",
            VariationReader.SURGE_KEYS,
            "shape",
            VariationReader.SHAPE_KEYS,
            "client",
            ClientsReader.KEYS,
            "step/anyOf/1/properties/lock",
            LockReader.KEYS,
            "step/anyOf/1/properties/hold",
            StepReader.HOLD_KEYS,
            "step/anyOf/1/properties/transaction",
            StepReader.TRANSACTION_KEYS,
            "step/anyOf/1/properties/retry",
            StepReader.RETRY_KEYS,
            "step/anyOf/1/properties/breaker",
            StepReader.BREAKER_KEYS,
            "step/anyOf/1/properties/limit",
            LimitReader.KEYS)
        .forEach(
            (part, keys) ->
                assertThat(keys("/$defs/" + part)).containsExactlyInAnyOrderElementsOf(keys));
    assertThat(keys("/$defs/step/anyOf/1/properties/maybe"))
        .containsExactlyInAnyOrderElementsOf(MaybeReader.KEYS);
    assertThat(keys("/properties/goal")).containsExactlyInAnyOrderElementsOf(GoalReader.KEYS);
    assertThat(keys("/properties/repeats/oneOf/1"))
        .containsExactlyInAnyOrderElementsOf(RepeatsReader.KEYS);
    assertThat(words("expectation/properties/metric"))
        .isEqualTo(Stream.of(Figure.values()).map(Figure::key).toList());
    assertThat(words("service/properties/model/anyOf/0"))
        .isEqualTo(Stream.of(Model.values()).map(Model::key).toList());
  }

  @Test
  void whatTheReaderAcceptsAndTheWriterWritesIsValid() throws IOException {
    for (Path example : ExamplesTest.examples()) {
      assertThat(schema.validate(json(Files.readString(example)))).as("%s", example).isEmpty();
    }
    Files.writeString(directory.resolve("samples.csv"), "ms\n3\n40\n");
    for (int seed = 0; seed < 40; seed++) {
      JsonNode given = JsonMapper.shared().valueToTree(new RandomExperiments(seed).next());
      assertThat(schema.validate(given)).as("seed %s", seed).isEmpty();
      ExperimentWriter.write(new ExperimentFiles(directory).read(given.toString()), directory);
      assertThat(schema.validate(json(Files.readString(directory.resolve("experiment.yaml")))))
          .as("seed %s, stored", seed)
          .isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "colour: red",
        "repeats: 0",
        "repeats: {of: cpu}",
        "repeats: {within: 10%}",
        "repeats: {within: 10%, of: speed}",
        "repeats: {within: 10%, of: cpu, max: 2}",
        "repeats: {within: 10%, of: cpu, min: 4}",
        "services: {}",
        "services: {a: {model: fibre}}",
        "services: {a: {model: pool, url: 'http://localhost'}}",
        "services: {a: {url: 'http://localhost', threads: 2}}",
        "backends: {stock: {latency: 500}}",
        "backends: {stock: {latency: {p50: 1s}}}",
        "backends: {stock: {latency: 1s, errors: 5}}",
        "backends: {stock: {latency: 1s, type: postgres, capacity: 5}}",
        "backends: {stock: {latency: 1s, faults: [{kind: slowdown, for: 1s}]}}",
        "workload: {call: stock, wait: 1s}",
        "workload: {call: stock, times: 2}",
        "workload: {parallel: []}",
        "workload: {cache: {do: []}}",
        "routes: {a: {workload: []}}",
        "request: {headers: {'X A': b}}",
        "load: {rates: 5, users: 5}",
        "load: {users: 1.5}",
        "load: {rates: 5, think: 1s}",
        "expect: [{metric: ok, of: pool}]"
      })
  void bothRefuse(String change) {
    JsonNode changed = json(ExperimentFiles.SMALL).setAll(json(change));
    assertThat(schema.validate(changed)).isNotEmpty();
    assertThat(new ExperimentFiles(directory).refusal(changed.toString())).contains("given.yaml:1");
  }

  private Collection<String> keys(String pointer) {
    return source.at(pointer + "/properties").propertyNames();
  }

  private List<String> words(String part) {
    return source.at("/$defs/" + part + "/enum").valueStream().map(JsonNode::asString).toList();
  }

  private static ObjectNode json(String yaml) {
    return JsonMapper.shared()
        .valueToTree(
            new org.snakeyaml.engine.v2.api.Load(LoadSettings.builder().build())
                .loadFromString(yaml));
  }
}

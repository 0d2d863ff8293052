package dev.asyncbench.claims;

import dev.asyncbench.machine.Machine;
import dev.asyncbench.placement.DotnetSdk;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.store.StoredFile;
import dev.asyncbench.workload.RuntimeKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.node.ObjectNode;

/** Where a benchmark or a probe ran. An experiment has its stored run's environment for that. */
final class BenchmarkFacts {
  static final String RECORDED = "recorded";
  static final String COMMIT = "commit";
  private static final String FILE = "facts.json";

  private BenchmarkFacts() {}

  /** Those of its first repeat stay. */
  static void writeOnce(RuntimeKind runtime, Path directory) throws IOException {
    if (Files.exists(directory.resolve(FILE))) {
      return;
    }
    Map<String, String> facts = new TreeMap<>(Machine.facts());
    facts.put("asyncbench", Installation.version());
    facts.put(RECORDED, Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    Installation.find().commit().ifPresent(commit -> facts.put(COMMIT, commit));
    if (runtime == RuntimeKind.DOTNET) {
      facts.putAll(DotnetSdk.require().facts());
    }
    ObjectNode json = StoredFile.newObject();
    facts.forEach(json::put);
    StoredFile.write(directory.resolve(FILE), json);
  }

  /** Empty for a run that is older than this file. */
  static Map<String, String> read(Path directory) {
    Map<String, String> facts = new TreeMap<>();
    if (Files.exists(directory.resolve(FILE))) {
      Forks.parse(directory.resolve(FILE))
          .properties()
          .forEach(fact -> facts.put(fact.getKey(), fact.getValue().asString("")));
    }
    return facts;
  }
}

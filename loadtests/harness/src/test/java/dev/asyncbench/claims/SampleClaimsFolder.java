package dev.asyncbench.claims;

import static dev.asyncbench.claims.SampleClaim.AHEAD;
import static dev.asyncbench.claims.SampleClaim.TIED;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A claim that holds, one that is refuted, one not yet run, and a benchmark. */
final class SampleClaimsFolder {
  static final String MARKUP = "</script><img src=x onerror=alert(1)> | **b**";

  private SampleClaimsFolder() {}

  static void store(Catalogue catalogue, Path sources, Path directory) throws IOException {
    List<String> names = new ArrayList<>();
    for (String name : List.of("small", "large")) {
      String text =
          SampleClaim.text(name, TIED, AHEAD).replace("Async carries more.", "'" + MARKUP + "'");
      names.add(Files.writeString(sources.resolve(name + " pool.yaml"), text).toString());
    }
    names.addAll(List.of("outage", "fast-path"));
    ClaimsFolder.create(directory, catalogue.select(names, List.of()), catalogue);
    Files.delete(Path.of(names.getFirst()));
    SampleClaim.store(SampleClaim.run(200).named("small", "").build(), directory.resolve("small"));
    SampleClaim.store(SampleClaim.run(2000).named("large", "").build(), directory.resolve("large"));
    for (int repeat = 1; repeat <= 3; repeat++) {
      SampleClaim.storeFork(
          directory.resolve("fast-path"),
          repeat,
          "plain 2." + repeat + " 0",
          "completed 9 24",
          "suspended 9000 120");
    }
  }
}

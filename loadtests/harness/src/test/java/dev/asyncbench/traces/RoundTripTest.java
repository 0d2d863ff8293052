package dev.asyncbench.traces;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Random call graphs come back from the traces that they give. */
class RoundTripTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(TraceFormat.class)
  void aGraphSurvivesEachFormat(TraceFormat format) throws IOException {
    for (int round = 0; round < Integer.getInteger("rounds", 8); round++) {
      long seed = (long) format.name().hashCode() + round;
      var traces = new RandomTraces(seed);

      Imported imported = Imported.from(traces.spans, format, folder);

      assertThat(imported.outlines())
          .as("seed %s", seed)
          .isEqualTo(
              traces.routes.entrySet().stream()
                  .collect(
                      Collectors.toMap(
                          Map.Entry::getKey, route -> Imported.outline(route.getValue()))));
      assertThat(imported.experiment().baseline().routes())
          .allMatch(route -> route.weight() == 150);
      assertThat(imported.experiment().load().levels()).containsExactly(50.0, 100.0, 200.0);
      assertThat(imported.printed()).as("seed %s", seed).doesNotContain("Orphans", "Left out");
    }
  }
}

package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DashboardLinkTest {
  private static final Instant BEGAN = Instant.ofEpochSecond(1000);
  private static final Instant ENDED = Instant.ofEpochSecond(5000);

  @Test
  void opensTheComparisonOnTheWholeRun() {
    assertThat(DashboardLink.of(Map.of("ASYNCBENCH_GRAFANA_PORT", "3001"), BEGAN, ENDED))
        .hasValue("http://localhost:3001/d/asyncbench-comparison?from=995000&to=5005000");
    assertThat(Path.of("../../dashboards/grafana/comparison.json"))
        .content()
        .contains("\"uid\": \"asyncbench-comparison\"");
  }

  @Test
  void thereIsNoneWithoutAPort() {
    assertThat(DashboardLink.of(Map.of(), BEGAN, ENDED)).isEmpty();
    assertThat(DashboardLink.of(Map.of("ASYNCBENCH_GRAFANA_PORT", "1@x"), BEGAN, ENDED)).isEmpty();
  }
}

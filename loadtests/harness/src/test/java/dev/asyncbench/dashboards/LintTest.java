package dev.asyncbench.dashboards;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/**
 * The rules of Grafana's dashboard linter, less those that want job and instance variables: each
 * query names its role's job, and the run variable picks the rest.
 */
class LintTest {
  private static final Set<String> UNITS = Set.of("s", "reqps", "short", "bytes", "percentunit");

  @Test
  void everyDashboardIsFixedAndTakesItsDataSourceFromAVariable() throws IOException {
    assertThat(Dashboard.all())
        .hasSize(3)
        .allSatisfy(
            dashboard -> {
              assertThat(dashboard.json().get("editable").asBoolean()).isFalse();
              assertThat(dashboard.json().get("uid").asString()).startsWith("asyncbench-");
              JsonNode source = dashboard.variables().getFirst();
              assertThat(
                      Stream.of("type", "name", "label", "query")
                          .map(key -> source.get(key).asString()))
                  .containsExactly("datasource", "datasource", "Data source", "prometheus");
              assertThat(dashboard.variables().stream().skip(1))
                  .as("variables reload when the time range changes")
                  .allMatch(variable -> variable.get("refresh").asInt() == 2);
              assertThat(dashboard.json().findValues("datasource"))
                  .allMatch(used -> used.get("uid").asString().equals("${datasource}"));
            });
  }

  /** Grafana keeps a variable's value when a new run begins, so any other default goes stale. */
  @Test
  void everyVariableStartsAtAll() throws IOException {
    assertThat(Dashboard.all().stream().flatMap(each -> each.variables().stream().skip(1)))
        .isNotEmpty()
        .allSatisfy(
            variable -> {
              assertThat(variable.get("includeAll").asBoolean()).isTrue();
              assertThat(variable.get("allValue").asString()).isEqualTo(".*");
              assertThat(variable.at("/current/value").asString()).isEqualTo("$__all");
            });
    assertThat(Dashboard.all().stream().flatMap(each -> each.queries().stream()))
        .as("All is a pattern, which = would not match")
        .noneMatch(query -> query.contains("=\"$"));
  }

  @Test
  void everyPanelIsACoreOneWithATitleADescriptionAUnitAndAQuery() throws IOException {
    assertThat(Dashboard.all().stream().flatMap(dashboard -> dashboard.panels().stream()))
        .isNotEmpty()
        .allSatisfy(
            panel -> {
              assertThat(panel.get("type").asString()).isIn("timeseries", "heatmap");
              assertThat(panel.get("title").asString()).isNotBlank();
              assertThat(panel.get("description").asString()).isNotBlank();
              assertThat(panel.at("/fieldConfig/defaults/unit").asString()).isIn(UNITS);
              assertThat(panel.get("targets")).isNotEmpty();
            });
  }

  @Test
  void everyQueryNamesAJobAndTakesCountersAtTheRateInterval() throws IOException {
    assertThat(Dashboard.all().stream().flatMap(dashboard -> dashboard.queries().stream()))
        .isNotEmpty()
        .allSatisfy(
            query ->
                assertThat(query)
                    .contains("{job=", "run=~\"$run\"")
                    .doesNotContainPattern("\\[(?!\\$__rate_interval])")
                    .doesNotContainPattern("_(total|bucket|count|sum)\\{[^}]*}(?!\\[)"));
  }
}

package dev.asyncbench.run;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/** The address at which Grafana shows a run that has ended, however long ago. */
final class DashboardLink {
  /** Compose sets it for the runner. On the host, the user does. */
  private static final String PORT = "ASYNCBENCH_GRAFANA_PORT";

  private static final Duration MARGIN = Duration.ofSeconds(5);

  private DashboardLink() {}

  /** It names no run, since claims make many. The time range picks them. */
  static Optional<String> of(Map<String, String> environment, Instant began, Instant ended) {
    return Optional.ofNullable(environment.get(PORT))
        .filter(port -> port.matches("\\d{1,5}"))
        .map(
            port ->
                "http://localhost:"
                    + port
                    + "/d/asyncbench-comparison?from="
                    + began.minus(MARGIN).toEpochMilli()
                    + "&to="
                    + ended.plus(MARGIN).toEpochMilli());
  }
}

package dev.asyncbench.placement;

import dev.asyncbench.machine.CpuPlan;
import dev.asyncbench.role.Assignment;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The three processes of a trial. */
public enum RoleKind {
  GENERATOR(9464),
  BACKEND(9466),
  SERVICE(9465);

  /** Where the configurations in dashboards/ expect its metrics. */
  private final int metricsPort;

  RoleKind(int metricsPort) {
    this.metricsPort = metricsPort;
  }

  /** On loopback, unless its placement moves it. */
  public Assignment.Station station(Map<String, String> labels) {
    return new Assignment.Station("127.0.0.1", metricsPort, labels);
  }

  public static RoleKind of(Assignment assignment) {
    return switch (assignment) {
      case Assignment.OfGenerator _ -> GENERATOR;
      case Assignment.OfBackend _ -> BACKEND;
      case Assignment.OfService _ -> SERVICE;
    };
  }

  /** Each role's JVM flags, for the stored environment. */
  public static Map<String, String> flagFacts() {
    return Arrays.stream(values())
        .collect(
            Collectors.toMap(
                kind -> kind.key() + " flags", kind -> String.join(" ", kind.jvmFlags())));
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public List<Integer> cpusIn(CpuPlan plan) {
    return switch (this) {
      case GENERATOR -> plan.generator();
      case BACKEND -> plan.backend();
      case SERVICE -> plan.service();
    };
  }

  /** Those of its usual {@link Launch}. */
  public List<String> jvmFlags() {
    return Launch.onThisMachine(this).runtimeFlags();
  }
}

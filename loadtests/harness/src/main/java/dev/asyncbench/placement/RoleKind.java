package dev.asyncbench.placement;

import dev.asyncbench.machine.CpuPlan;
import dev.asyncbench.role.Assignment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The built-in roles, and the JVM that each gets. Every model has exactly the same one. */
public enum RoleKind {
  GENERATOR(9464),
  BACKEND(9466),
  SERVICE(9465);

  /** For a role that must be punctual more than fast: short collections. */
  private static final List<String> PUNCTUAL =
      List.of("-Xms512m", "-Xmx1g", "-Xmn32m", "-XX:+UseSerialGC", "-XX:MaxTenuringThreshold=1");

  /** A JVM on one CPU would pick the serial collector, which few services run in production. */
  private static final List<String> MEASURED = List.of("-Xms256m", "-Xmx2g", "-XX:+UseG1GC");

  /** Compiler threads must stay, so that their CPU time can be told from the service's. */
  private static final List<String> SHARED =
      List.of(
          "-XX:-UseDynamicNumberOfCompilerThreads",
          "-XX:+ExitOnOutOfMemoryError",
          "-XX:-UsePerfData",
          "--sun-misc-unsafe-memory-access=allow",
          "-Dio.netty.leakDetection.level=disabled");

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

  public List<String> jvmFlags() {
    List<String> flags = new ArrayList<>(this == SERVICE ? MEASURED : PUNCTUAL);
    flags.addAll(SHARED);
    if (this == GENERATOR) {
      flags.add("--add-opens=java.base/java.lang=ALL-UNNAMED");
    }
    return flags;
  }
}

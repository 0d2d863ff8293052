package dev.asyncbench.placement;

import dev.asyncbench.role.Assignment;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The built-in roles, and the JVM that each gets. Every model has exactly the same one. */
public enum RoleKind {
  GENERATOR,
  BACKEND,
  SERVICE;

  /** For a role that must be punctual more than fast: no long compilations, short collections. */
  private static final List<String> PUNCTUAL =
      List.of(
          "-Xms512m",
          "-Xmx1g",
          "-Xmn32m",
          "-XX:+UseSerialGC",
          "-XX:MaxTenuringThreshold=1",
          "-XX:TieredStopAtLevel=1");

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

  public static RoleKind of(Assignment assignment) {
    return switch (assignment) {
      case Assignment.OfGenerator _ -> GENERATOR;
      case Assignment.OfBackend _ -> BACKEND;
      case Assignment.OfService _ -> SERVICE;
    };
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT);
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

package dev.asyncbench.placement;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where asyncbench's own files are: in a clone that has been built, or in an unpacked archive. */
public record Installation(Path home) {
  public static Installation find() {
    String home = System.getProperty("asyncbench.home");
    if (home == null) {
      throw new HarnessFailure(
          "asyncbench does not know where it is installed. Start it with the asyncbench script.");
    }
    return new Installation(Path.of(home));
  }

  public Path java() {
    return Path.of(System.getProperty("java.home"), "bin", "java");
  }

  /**
   * The jar of {@code generator}, {@code service}, {@code backend}, {@code micro} or {@code
   * harness}.
   */
  public Path jar(String program) {
    return programs().resolve(program).resolve(program + ".jar");
  }

  /**
   * Has a program's JVM keep the classes that it loaded in a clone's build folder, so that it next
   * starts sooner. The JVM makes the file again when it or a jar has changed.
   */
  List<String> classSharingFlags(String program) {
    Path folder = home.resolve("target");
    return isClone() && Files.isWritable(folder)
        ? List.of(
            "-XX:SharedArchiveFile=" + folder.resolve(program + ".jsa"),
            "-XX:+AutoCreateSharedArchive",
            "-Xlog:cds*=off,aot*=off")
        : List.of();
  }

  Path dotnetSources() {
    return home.resolve(isClone() ? "servers/dotnet" : "dotnet");
  }

  /** In a clone's build folder, or else in the user's cache. */
  Path dotnetBuilds() {
    Path inClone = home.resolve("target/dotnet").toAbsolutePath();
    if (isClone() && Files.isWritable(Files.exists(inClone) ? inClone : home.resolve("target"))) {
      return inClone;
    }
    String cache = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
    String userHome = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    return (cache.isEmpty() ? Path.of(userHome, ".cache") : Path.of(cache))
        .resolve("asyncbench/dotnet")
        .toAbsolutePath();
  }

  public Path claims() {
    return content().resolve("claims");
  }

  public Path defaultExperiment() {
    return content().resolve("experiments/default.yaml");
  }

  public static String version() {
    return Objects.requireNonNullElse(
        Installation.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  /** The commit of a clone, marked if its files have changed since. */
  public Optional<String> commit() {
    if (!Files.exists(home.resolve(".git"))) {
      return Optional.empty();
    }
    try {
      Process git =
          new ProcessBuilder(
                  "git",
                  "-C",
                  home.toString(),
                  "describe",
                  "--always",
                  "--dirty",
                  "--abbrev=12",
                  "--exclude=*")
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      return new String(git.getInputStream().readAllBytes(), UTF_8).lines().findFirst();
    } catch (IOException noGit) {
      return Optional.empty();
    }
  }

  /** The versions of the libraries that shape a measurement, from the jars that will run. */
  public Map<String, String> libraries() {
    Pattern named =
        Pattern.compile(
            "(gatling-core|netty-transport|undertow-core|httpclient5|micrometer-core|HdrHistogram|HikariCP|postgresql|vertx-pg-client)-(\\d.*)\\.jar");
    Map<String, String> versions = new TreeMap<>();
    for (RoleKind kind : RoleKind.values()) {
      String[] jars = programs().resolve(kind.key()).toFile().list();
      Stream.ofNullable(jars)
          .flatMap(Arrays::stream)
          .map(named::matcher)
          .filter(Matcher::matches)
          .forEach(jar -> versions.put(jar.group(1), jar.group(2)));
    }
    return versions;
  }

  private boolean isClone() {
    return Files.exists(home.resolve("pom.xml"));
  }

  private Path programs() {
    return home.resolve(isClone() ? "target/app" : "lib");
  }

  private Path content() {
    return isClone() ? home.resolve("loadtests") : home;
  }
}

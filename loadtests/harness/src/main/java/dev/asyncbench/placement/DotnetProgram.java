package dev.asyncbench.placement;

import dev.asyncbench.machine.Machine;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A C# program that comes as source, and is built on first use. Any thread may call it. */
public enum DotnetProgram {
  SERVICE("Service"),
  MICRO("Micro");

  private static final Duration LONGEST_BUILD = Duration.ofMinutes(5);

  /** Every .NET process takes settings from variables with such names. */
  private static final Pattern SETTING =
      Pattern.compile("(?i)(DOTNET|COMPlus|CORECLR|ASPNETCORE)_.*");

  /** MSBuild reads every variable as a property, so one such as VERSION can break a build. */
  private static final Set<String> KEPT_FOR_A_BUILD =
      Set.of("PATH", "HOME", "TMPDIR", "LD_LIBRARY_PATH");

  private static final Map<String, String> SETTINGS =
      Map.of(
          "DOTNET_CLI_TELEMETRY_OPTOUT", "1",
          "DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE", "1",
          "DOTNET_GENERATE_ASPNET_CERTIFICATE", "false",
          "DOTNET_NOLOGO", "1",
          "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", "1",
          // Its sockets and pipes would stay in /tmp after a process is killed.
          "DOTNET_EnableDiagnostics", "0",
          // The compiler's thread must stay, so that its CPU time can be told from the service's.
          "DOTNET_TC_BackgroundWorkerTimeoutMs", "7FFFFFFF",
          // On one CPU the runtime would wait ten times as long before it optimises.
          "DOTNET_TC_DelaySingleProcMultiplier", "1");

  private final String project;

  DotnetProgram(String project) {
    this.project = project;
  }

  /** Takes the user's settings away, since they would change what is measured unrecorded. */
  public static void setEnvironment(Map<String, String> variables) {
    variables.keySet().removeIf(SETTING.asMatchPredicate());
    variables.putAll(SETTINGS);
  }

  /** What starts it. It is built first if need be. */
  public List<String> command() {
    return List.of(DotnetSdk.require().command().toString(), build(_ -> {}).toString());
  }

  /** Gives its assembly, which is built unless these sources have been built with this SDK. */
  public synchronized Path build(Consumer<String> progress) {
    DotnetSdk sdk = DotnetSdk.require();
    Installation installation = Installation.find();
    Path builds = installation.dotnetBuilds();
    try {
      Map<String, String> sources = sourcesIn(installation.dotnetSources());
      Path built = builds.resolve(project + "-" + Machine.digest(sdk.version() + sources));
      if (!Files.isDirectory(built)) {
        progress.accept(
            "Building the .NET %s with SDK %s. This is done once."
                .formatted(this == SERVICE ? "service" : "benchmarks", sdk.version()));
        buildInto(
            built,
            Files.createTempDirectory(Files.createDirectories(builds), "building"),
            sources,
            sdk);
      }
      return built.resolve(project + ".dll");
    } catch (IOException failure) {
      throw new HarnessFailure(
          "%s: the .NET program could not be built there (%s). Make that folder writable, or set XDG_CACHE_HOME to one that is."
              .formatted(builds, failure),
          failure);
    }
  }

  /** By their relative paths. An editor's own build leaves bin and obj behind. */
  private static Map<String, String> sourcesIn(Path folder) throws IOException {
    Map<String, String> sources = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name = folder.relativize(file).toString();
        if (name.matches("(?!.*/(bin|obj)/).*(\\.cs|\\.csproj|\\.props|\\.json|config)")) {
          sources.put(name, Files.readString(file));
        }
      }
    }
    return sources;
  }

  /**
   * It builds a copy, since the installation may be read-only. The result appears whole or not at
   * all.
   */
  private void buildInto(Path built, Path scratch, Map<String, String> sources, DotnetSdk sdk)
      throws IOException {
    try {
      for (Map.Entry<String, String> source : sources.entrySet()) {
        Path copy = scratch.resolve(source.getKey());
        Files.createDirectories(Objects.requireNonNull(copy.getParent()));
        Files.writeString(copy, source.getValue());
      }
      var builder =
          new ProcessBuilder(
                  sdk.command().toString(),
                  "build",
                  project,
                  "-c",
                  "Release",
                  "-o",
                  "out",
                  "--disable-build-servers",
                  "-v",
                  "quiet")
              .directory(scratch.toFile());
      builder.environment().keySet().retainAll(KEPT_FOR_A_BUILD);
      setEnvironment(builder.environment());
      // The SDK's own files go with the copy, and not into the user's home.
      builder.environment().put("DOTNET_CLI_HOME", scratch.toString());
      ShortProcess build = ShortProcess.run(builder, LONGEST_BUILD);
      if (build.status() != 0) {
        throw new HarnessFailure(
            "The .NET program could not be built with SDK %s in %s. %s"
                .formatted(sdk.version(), sdk.root(), build.tail()));
      }
      try {
        Files.move(scratch.resolve("out"), built, StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException failure) {
        // Another run may have built the same meanwhile.
        if (!Files.isDirectory(built)) {
          throw failure;
        }
      }
    } finally {
      try (Stream<Path> files = Files.walk(scratch)) {
        files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
      }
    }
  }
}

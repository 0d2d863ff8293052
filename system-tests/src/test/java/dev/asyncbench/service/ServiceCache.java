package dev.asyncbench.service;

import dev.asyncbench.cli.Cli;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.RuntimeKind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Each model's classes, loaded ahead of time, since the suite starts some two hundred JVMs. */
final class ServiceCache {
  /** A JVM that could not make the file starts without it. */
  private static final List<String> QUICK_START =
      List.of(
          "-XX:TieredStopAtLevel=1", "-XX:-UseG1GC", "-XX:+UseSerialGC", "-Xlog:aot*=off,cds*=off");

  private static final Map<Model, Path> ARCHIVES = new ConcurrentHashMap<>();

  private ServiceCache() {}

  static List<String> flagsFor(Model model) {
    if (model.runtime() == RuntimeKind.DOTNET) {
      Cli.needsDotnet();
      return List.of();
    }
    return plus("-XX:SharedArchiveFile=" + ARCHIVES.computeIfAbsent(model, ServiceCache::make));
  }

  private static Path make(Model model) {
    Path archive = Path.of("target", model.key() + ".jsa").toAbsolutePath();
    RunningService.Starter training =
        assignment -> new ServiceProcess(assignment, plus("-XX:ArchiveClassesAtExit=" + archive));
    try (var rig = new Rig(training, model, List.of(Steps.backend("a", 0)), Steps.call("a"))) {
      rig.get(0);
      rig.service.read();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return archive;
  }

  private static List<String> plus(String flag) {
    return Stream.concat(QUICK_START.stream(), Stream.of(flag)).toList();
  }
}

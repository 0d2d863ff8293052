package dev.asyncbench.cli;

import dev.asyncbench.store.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The harness's classes, loaded ahead of time, since the tests start it some sixty times. */
final class HarnessCache {
  /** A JVM that could not make the file starts without it, and must not say so in its output. */
  static final List<String> FLAGS = List.of("-XX:AOTCache=" + make(), "-Xlog:aot*=off,cds*=off");

  private HarnessCache() {}

  private static Path make() {
    try {
      Path folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "training");
      Folders.copyContents(Cli.STORED_RUN, folder);
      Path cache = folder.resolveSibling("harness.aot");
      List<String> command = Cli.command(List.of("-XX:AOTCacheOutput=" + cache));
      command.addAll(List.of("report", folder.toString()));
      new ProcessBuilder(command)
          .redirectErrorStream(true)
          .redirectOutput(folder.resolve("log.txt").toFile())
          .start()
          .onExit()
          .join();
      return cache;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}

package dev.asyncbench.claims;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.role.Json;
import dev.asyncbench.run.Progress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.ZipFile;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Runs a benchmark in child JVMs. Each repeat is one JMH run with one fork of every method, so that
 * methods take turns and a slow spell of the machine falls on all of them.
 */
final class Jmh {
  private static final String PACKAGE = "dev.asyncbench.micro";
  private static final String FORK_FLAGS = "-Xms128m -Xmx128m -XX:+AlwaysPreTouch -XX:+UseG1GC";
  private static final int WARMUP_ITERATIONS = 3;
  private static final int ITERATIONS = 2;
  private static final Duration FORK_START = Duration.ofMillis(700);
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final int LOG_LINES_SHOWN = 15;

  private final Path java;
  private final Path jar;

  Jmh(Path java, Path jar) {
    this.java = java;
    this.jar = jar;
  }

  static Duration estimate(Subject.Benchmark benchmark) {
    return oneRepeat(benchmark).multipliedBy(benchmark.repeats());
  }

  /** Refuses a method that the jar lacks, by the class that JMH generates for each. */
  void requireMethods(Subject.Benchmark benchmark, Path claimFile) {
    try (var classes = new ZipFile(jar.toFile())) {
      for (String method : benchmark.names()) {
        String generated =
            "%s/jmh_generated/%s_%s_jmhTest.class"
                .formatted(PACKAGE.replace('.', '/'), benchmark.className(), method);
        if (classes.getEntry(generated) == null) {
          throw new BadInput(
              "%s: benchmark: there is no @Benchmark %s.%s. Correct the name, or add it in loadtests/micro."
                  .formatted(claimFile, benchmark.className(), method));
        }
      }
    } catch (IOException failure) {
      throw new UncheckedIOException("Cannot read " + jar, failure);
    }
  }

  void run(Subject.Benchmark benchmark, Path directory, Progress progress)
      throws IOException, InterruptedException {
    Path partial = directory.resolve("jmh.partial");
    Path log = directory.resolve("jmh.log");
    for (int repeat = 1; repeat <= benchmark.repeats(); repeat++) {
      if (Files.exists(Forks.file(directory, repeat))) {
        continue;
      }
      progress.say("JMH: fork %d of %d of each method".formatted(repeat, benchmark.repeats()));
      Process process =
          new ProcessBuilder(command(benchmark, partial))
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      if (!succeeds(process, oneRepeat(benchmark).multipliedBy(2).plus(PATIENCE))) {
        List<String> lines = Files.readAllLines(log);
        throw new IOException(
            "JMH failed or did not end. Its log ends:\n"
                + String.join(
                    "\n",
                    lines.subList(Math.max(0, lines.size() - LOG_LINES_SHOWN), lines.size())));
      }
      keep(partial, Forks.file(directory, repeat));
      Files.delete(log);
    }
  }

  private List<String> command(Subject.Benchmark benchmark, Path output) {
    String methods =
        "^%s.%s.(%s)$"
            .formatted(PACKAGE, benchmark.className(), String.join("|", benchmark.names()));
    List<String> command = new ArrayList<>();
    command.addAll(List.of(java.toString(), "-Xmx64m", "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-jar", jar.toString(), methods));
    command.addAll(List.of("-f", "1", "-bm", "avgt", "-tu", "ns", "-prof", "gc", "-foe", "true"));
    command.addAll(
        List.of("-wi", "" + WARMUP_ITERATIONS, "-w", each(benchmark.warmup(), WARMUP_ITERATIONS)));
    command.addAll(List.of("-i", "" + ITERATIONS, "-r", each(benchmark.duration(), ITERATIONS)));
    command.addAll(
        List.of("-jvmArgs", FORK_FLAGS, "-rf", "json", "-rff", output.toAbsolutePath().toString()));
    if (benchmark.parameter() != null) {
      String levels =
          benchmark.levels().stream().map(Numbers::plain).collect(Collectors.joining(","));
      command.addAll(List.of("-p", benchmark.parameter() + "=" + levels));
    }
    return command;
  }

  /** However this ends, even by the harness being stopped, JMH and its fork end with it. */
  private static boolean succeeds(Process process, Duration limit) throws InterruptedException {
    Runnable end =
        () -> {
          List<ProcessHandle> forks = process.descendants().toList();
          process.destroyForcibly();
          forks.forEach(ProcessHandle::destroyForcibly);
        };
    var onExit = new Thread(end);
    Runtime.getRuntime().addShutdownHook(onExit);
    try {
      return process.waitFor(limit) && process.exitValue() == 0;
    } finally {
      end.run();
      Runtime.getRuntime().removeShutdownHook(onExit);
    }
  }

  /** Stores JMH's results whole, less the path of the JVM, which may name a user. */
  private static void keep(Path partial, Path file) throws IOException {
    JsonNode results = Json.MAPPER.readTree(partial);
    results.forEach(result -> ((ObjectNode) result).remove("jvm"));
    Files.writeString(partial, Json.write(results) + "\n");
    Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
  }

  private static String each(Duration total, int iterations) {
    return Math.max(1, total.toMillis() / iterations) + "ms";
  }

  private static Duration oneRepeat(Subject.Benchmark benchmark) {
    long forks = (long) benchmark.names().size() * Math.max(1, benchmark.levels().size());
    return benchmark.warmup().plus(benchmark.duration()).plus(FORK_START).multipliedBy(forks);
  }
}

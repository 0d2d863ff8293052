package dev.asyncbench.claims;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.placement.DotnetProgram;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.placement.ShortProcess;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.role.Json;
import dev.asyncbench.run.Progress;
import dev.asyncbench.store.StoredFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Runs .NET's benchmarks and probes. Each method gets a fresh process in each repeat, and methods
 * take turns.
 */
final class DotnetMicro {
  static final String EXIT_STATUS = "exit_status";
  private static final Pattern FIGURE = Pattern.compile("figure: (\\w+) (-?\\d[\\d.E+-]*)");
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final Duration USUAL_PROBE = Duration.ofMillis(1500);

  private DotnetMicro() {}

  static Duration estimate(Subject.Probe probe) {
    return USUAL_PROBE.multipliedBy((long) probe.names().size() * probe.repeats());
  }

  /** Refuses a method that the program lacks. */
  static void requireMethods(Claim claim) {
    ShortProcess list;
    try {
      list = run(List.of("list"), PATIENCE);
    } catch (IOException failure) {
      throw new HarnessFailure(".NET could not be started: " + failure.getMessage(), failure);
    }
    if (list.status() != 0) {
      throw new HarnessFailure(".NET could not be started. " + list.tail());
    }
    for (String method : claim.subject().names()) {
      String name = nameOf(claim.subject(), method);
      if (!list.lines().contains(name)) {
        throw new BadInput(
            "%s: there is no .NET method %s. Correct the name, which starts in lower case, or add it in servers/dotnet/Micro."
                .formatted(claim.file(), name));
      }
    }
  }

  /** Runs the repeats that the folder lacks. */
  static void run(Subject subject, Path directory, Progress progress) throws IOException {
    DotnetProgram.MICRO.build(progress::say);
    for (int repeat = 1; repeat <= subject.repeats(); repeat++) {
      if (!Files.exists(Forks.file(directory, repeat))) {
        progress.say(".NET: process %d of %d of each method".formatted(repeat, subject.repeats()));
        StoredFile.write(
            Forks.file(directory, repeat),
            subject instanceof Subject.Benchmark benchmark ? measure(benchmark) : count(subject));
      }
    }
  }

  /** In the form that JMH writes, so that both runtimes get the same statistics. */
  private static JsonNode measure(Subject.Benchmark benchmark) throws IOException {
    ArrayNode results = Json.MAPPER.createArrayNode();
    for (double level : benchmark.levels().isEmpty() ? List.of(0.0) : benchmark.levels()) {
      for (String method : benchmark.names()) {
        String name = nameOf(benchmark, method);
        ShortProcess process =
            run(
                List.of(
                    name,
                    Numbers.plain(level),
                    Long.toString(benchmark.warmup().toMillis()),
                    Long.toString(Math.max(1, benchmark.duration().toMillis()))),
                benchmark.warmup().plus(benchmark.duration()).plus(PATIENCE));
        if (process.status() != 0) {
          throw new IOException(name + " failed. " + process.tail());
        }
        ObjectNode figures = figuresOf(process);
        ObjectNode result = results.addObject().put("benchmark", name);
        if (benchmark.parameter() != null) {
          result.putObject("params").put(benchmark.parameter(), Numbers.plain(level));
        }
        result.putObject("primaryMetric").set("score", figures.path("time"));
        result
            .putObject("secondaryMetrics")
            .putObject(Forks.ALLOCATION)
            .set("score", figures.path("allocation"));
      }
    }
    return results;
  }

  /** A probe's exit status is one of its findings. */
  private static JsonNode count(Subject probe) throws IOException {
    ObjectNode byMethod = StoredFile.newObject();
    for (String method : probe.names()) {
      ShortProcess process = run(List.of(nameOf(probe, method)), PATIENCE);
      ObjectNode figures = figuresOf(process);
      if (figures.isEmpty()) {
        throw new IOException(nameOf(probe, method) + " counted nothing. " + process.tail());
      }
      byMethod.set(method, figures.put(EXIT_STATUS, process.status()));
    }
    return byMethod;
  }

  private static ObjectNode figuresOf(ShortProcess process) {
    ObjectNode figures = StoredFile.newObject();
    process.lines().stream()
        .map(FIGURE::matcher)
        .filter(Matcher::matches)
        .forEach(line -> figures.put(line.group(1), Double.parseDouble(line.group(2))));
    return figures;
  }

  private static String nameOf(Subject subject, String method) {
    return switch (subject) {
      case Subject.Benchmark benchmark -> "Benchmarks." + benchmark.className() + "." + method;
      case Subject.Probe probe -> "Probes." + probe.className() + "." + method;
      case Subject.UnderLoad _ ->
          throw new IllegalArgumentException("an experiment has no methods");
    };
  }

  private static ShortProcess run(List<String> arguments, Duration limit) throws IOException {
    // A probe may crash on purpose, and must leave no core file.
    List<String> command =
        new ArrayList<>(List.of("sh", "-c", "ulimit -c 0; exec \"$@\"", "dotnet"));
    command.addAll(DotnetProgram.MICRO.command());
    command.addAll(arguments);
    var builder = new ProcessBuilder(command);
    DotnetProgram.setEnvironment(builder.environment());
    return ShortProcess.run(builder, limit);
  }
}

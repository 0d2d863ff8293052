package dev.asyncbench.cli;

import dev.asyncbench.benchmark.BesideK6;
import dev.asyncbench.benchmark.Costs;
import dev.asyncbench.benchmark.Reach;
import dev.asyncbench.benchmark.Score;
import dev.asyncbench.benchmark.WholeRuns;
import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.run.Progress;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.store.RunFolder;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "benchmark",
    description =
        "Measure asyncbench itself against its speed targets. Needs Linux, for costs nginx with its echo module, and for k6 that program.",
    footer = {
      "",
      "Examples:",
      "  asyncbench benchmark",
      "  asyncbench benchmark costs --repeats 1"
    })
final class BenchmarkCommand implements Callable<Integer> {
  enum Part {
    COSTS,
    RATES,
    IN_FLIGHT,
    MEMORY,
    K6,
    RUNS
  }

  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "PART",
      description = "Any of costs, rates, in_flight, memory, k6 and runs; by default, all.")
  List<Part> parts = new ArrayList<>();

  @Option(
      names = "--repeats",
      paramLabel = "N",
      description = "Trials for each cost; by default, 3.")
  int repeats = 3;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A new or empty folder for the raw data; by default, one under results/.")
  @Nullable Path out;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (repeats < 1 || repeats > 100) {
      throw new BadInput(
          "--repeats: " + repeats + " is out of range. Give a number from 1 to 100.");
    }
    Path directory = RunFolder.create(out, "benchmark");
    List<Score> scores = measure(parts.isEmpty() ? List.of(Part.values()) : parts, directory);
    String table =
        scores.stream()
            .map(
                score ->
                    "| %s | %s | %s | %s |\n"
                        .formatted(
                            score.what(),
                            score.target(),
                            score.measured(),
                            score.met() ? "met" : "missed"))
            .collect(
                Collectors.joining(
                    "", "| figure | target | measured | |\n|---|---|---|---|\n", ""));
    Files.writeString(directory.resolve("benchmark.md"), table);
    spec.commandLine().getOut().println("\n" + table);
    return scores.stream().allMatch(Score::met) ? ExitStatus.DONE : ExitStatus.NOT_SHOWN;
  }

  private List<Score> measure(List<Part> wanted, Path directory)
      throws IOException, InterruptedException {
    PrintWriter err = spec.commandLine().getErr();
    var progress = new Progress(err);
    List<Score> scores = new ArrayList<>();
    try (Runner runner = Runner.open(err, RunOptions.DEFAULT)) {
      for (Part part : wanted.stream().distinct().toList()) {
        scores.addAll(
            switch (part) {
              case COSTS -> Costs.measure(runner, directory, repeats);
              case RATES -> Reach.rates(runner);
              case IN_FLIGHT -> Reach.inFlight(runner);
              case MEMORY -> Reach.memory(runner);
              case K6 -> BesideK6.measure(directory, progress::say);
              case RUNS -> List.of();
            });
      }
    }
    // Each of these takes the machine's lock itself.
    if (wanted.contains(Part.RUNS)) {
      scores.addAll(WholeRuns.measure(directory, progress::say));
    }
    return scores;
  }
}

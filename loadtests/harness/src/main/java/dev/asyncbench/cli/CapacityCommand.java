package dev.asyncbench.cli;

import dev.asyncbench.capacity.CapacityRun;
import dev.asyncbench.capacity.CapacityStudy;
import dev.asyncbench.capacity.Goal;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.store.RunFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "capacity",
    description = "Find the highest rate at which each service keeps a p99 and a failure budget.",
    footer = {
      "",
      "Short probes find the rate, and a longer trial with random arrivals confirms it.",
      "",
      "Examples:",
      "  asyncbench capacity experiment.yaml --p99 750ms",
      "  asyncbench capacity experiment.yaml --p99 1s --max-failures 1%% --repeats 5"
    })
final class CapacityCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin RunFlags flags = new RunFlags();

  @Parameters(paramLabel = "FILE", description = "The experiment, with load.rates.")
  Path file = Path.of("");

  @Option(
      names = "--p99",
      required = true,
      paramLabel = "DURATION",
      description = "The most that the 99th percentile of latency may be.")
  String p99 = "";

  @Option(
      names = "--max-failures",
      paramLabel = "SHARE",
      description = "The share of requests that may fail; by default, 0.1%%.")
  String maxFailures = "0.1%";

  @Option(
      names = "--repeats",
      paramLabel = "N",
      description = "Searches for each service. An interval needs three.")
  @Nullable Integer repeats;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Override one value of the file, as for run.")
  List<String> overrides = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where to store the search; by default, a new folder under results/.")
  @Nullable Path out;

  @Override
  public Integer call() throws IOException {
    Goal goal = Goal.parse(p99, maxFailures);
    if (repeats != null) {
      overrides.add("repeats=" + repeats);
    }
    Experiment experiment = ExperimentReader.read(file, overrides);
    RunOptions options = flags.options(false);
    CapacityRun search = CapacityRun.admit(experiment, file, goal, options);
    Path directory = RunFolder.create(out, "capacity-" + experiment.name());
    spec.commandLine().getErr().println("Storing each trial as it ends in " + directory);
    Finish.running(directory, options, spec, runner -> search.run(runner, directory));
    return Finish.report(new CapacityStudy(directory), flags.json, spec);
  }
}

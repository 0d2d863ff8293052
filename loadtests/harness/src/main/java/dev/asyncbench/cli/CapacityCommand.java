package dev.asyncbench.cli;

import dev.asyncbench.capacity.Capacities;
import dev.asyncbench.capacity.CapacityRun;
import dev.asyncbench.capacity.Goal;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.report.Reports;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.store.RunFolder;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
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
    PrintWriter err = spec.commandLine().getErr();
    err.println("Storing each trial as it ends in " + directory);
    try (Runner runner = Runner.open(err, options)) {
      search.run(runner, directory, err);
    }
    return report(directory, flags.json, spec);
  }

  /** Writes a stored search's reports, prints its results, and gives the exit status. */
  static int report(Path directory, boolean json, CommandSpec spec) {
    Capacities results = Capacities.open(directory);
    results.writeReports(directory);
    spec.commandLine()
        .getOut()
        .print(json ? results.json() : results.terminal(Ansi.AUTO.enabled()));
    spec.commandLine().getOut().flush();
    spec.commandLine().getErr().printf("%nReport: %s%n", directory.resolve(Reports.HTML));
    if (!results.allMeasured()) {
      return ExitStatus.INVALID;
    }
    return results.allHoldSomeRate() ? ExitStatus.DONE : ExitStatus.NOT_SHOWN;
  }
}

package dev.asyncbench.cli;

import dev.asyncbench.capacity.CapacityRun;
import dev.asyncbench.capacity.CapacityStudy;
import dev.asyncbench.capacity.Peak;
import dev.asyncbench.experiment.BadInput;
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
      "  asyncbench capacity experiment.yaml --p99 1s --max-failures 1%% --repeats 5",
      "  asyncbench capacity experiment.yaml --p99 750ms --peak 5000 --instance-cost 35"
    })
final class CapacityCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin RunFlags flags = new RunFlags();

  @Parameters(paramLabel = "FILE", description = "The experiment, with load.rates.")
  Path file = Path.of("");

  @Mixin GoalFlags goalFlags = new GoalFlags();

  @Option(
      names = "--peak",
      paramLabel = "RATE",
      description = "Also give the instances that this many requests a second need.")
  @Nullable String peak;

  @Option(
      names = "--headroom",
      paramLabel = "SHARE",
      description =
          "With --peak: the share of each instance's capacity to keep free; by default, 30%%.")
  @Nullable String headroom;

  @Option(
      names = "--instance-cost",
      paramLabel = "N",
      description = "With --peak: what one instance costs, in any currency and for any period.")
  @Nullable String instanceCost;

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
    if (peak == null && (headroom != null || instanceCost != null)) {
      throw new BadInput(
          "--headroom and --instance-cost are for a count of instances. Add --peak RATE, or leave them out.");
    }
    if (repeats != null) {
      overrides.add("repeats=" + repeats);
    }
    Experiment experiment = ExperimentReader.read(file, overrides);
    RunOptions options = flags.options(false);
    CapacityRun admitted = CapacityRun.admit(experiment, file, goalFlags.goal(experiment), options);
    CapacityRun search =
        peak == null ? admitted : admitted.forPeak(Peak.parse(peak, headroom, instanceCost));
    Path directory = RunFolder.create(out, "capacity-" + experiment.name());
    spec.commandLine().getErr().println("Storing each trial as it ends in " + directory);
    Finish.running(directory, options, spec, runner -> search.run(runner, directory));
    return Finish.report(new CapacityStudy(directory), flags.json, spec);
  }
}

package dev.asyncbench.cli;

import dev.asyncbench.capacity.Peak;
import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Document;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.experiment.ServiceGoal;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.sizing.SizePlan;
import dev.asyncbench.sizing.SizeStudy;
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
    name = "size",
    description =
        "Find the least value of a setting that holds a rate within a p99 and a failure budget.",
    footer = {
      "",
      "Probes start from theory, and a longer trial with random arrivals confirms the value.",
      "",
      "Examples:",
      "  asyncbench size experiment.yaml --vary services.pool.threads --at 600 --p99 750ms",
      "  asyncbench size experiment.yaml --vary services.virtual.memory"
    })
final class SizeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin RunFlags flags = new RunFlags();
  @Mixin GoalFlags goalFlags = new GoalFlags();

  @Parameters(paramLabel = "FILE", description = "The experiment.")
  Path file = Path.of("");

  @Option(
      names = "--vary",
      required = true,
      paramLabel = "KEY",
      description =
          "The setting, by its dotted key: a whole number, or a service's cpus or memory.")
  String key = "";

  @Option(
      names = "--at",
      paramLabel = "RATE",
      description = "Requests a second; by default, those of the file's goal.")
  @Nullable String at;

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
    Document document = Document.read(file, overrides);
    Experiment experiment = ExperimentReader.readWhole(document);
    var plan =
        new SizePlan(
            document, experiment, key.strip(), rate(experiment), goalFlags.goal(experiment));
    RunOptions options = flags.options(false);
    plan.experiments().forEach(each -> Runner.admit(each, options));
    var study = new SizeStudy(RunFolder.create(out, "size-" + experiment.name()));
    spec.commandLine().getErr().println("Storing each trial as it ends in " + study.directory());
    Finish.running(
        study.directory(),
        options,
        spec,
        runner -> study.run(runner, plan, spec.commandLine().getErr()));
    return Finish.report(study, flags.json, spec);
  }

  private double rate(Experiment experiment) {
    ServiceGoal goal = experiment.goal();
    if (at != null) {
      return Peak.positive("--at", at);
    }
    if (goal == null || !experiment.load().openLoop()) {
      throw new BadInput(
          "--at is missing, and the experiment has no goal at a rate to take it from. Add it, as in --at 600.");
    }
    return goal.at();
  }
}

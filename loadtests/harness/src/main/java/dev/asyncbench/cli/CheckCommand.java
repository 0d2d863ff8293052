package dev.asyncbench.cli;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.machine.CpuPlan;
import dev.asyncbench.run.Plan;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "check",
    mixinStandardHelpOptions = true,
    description =
        "Validate an experiment file, and print its prediction and running time. Starts nothing.",
    footer = {
      "",
      "Examples:",
      "  asyncbench check experiment.yaml",
      "  asyncbench check experiment.yaml --set backends.inventory.latency=200ms"
    })
final class CheckCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The experiment file.")
  Path file = Path.of("");

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Change a value of the file, by its dotted key. May be repeated.")
  List<String> overrides = new ArrayList<>();

  @Override
  public Integer call() {
    Experiment experiment = ExperimentReader.read(file, overrides);
    PrintWriter out = spec.commandLine().getOut();
    out.printf("%s is valid: %s%n", file, experiment.name());
    if (!experiment.question().isEmpty()) {
      out.println(experiment.question());
    }
    new Prediction(experiment, Math.max(1, CpuPlan.forThisMachine().service().size()), out).print();
    long seconds = Plan.of(experiment, false).estimate().toSeconds();
    out.printf(
        "%nRunning time: about %s (services %s, repeats %s, levels %s)%n",
        seconds < 120 ? seconds + " seconds" : Math.round(seconds / 60.0) + " minutes",
        experiment.services().size(),
        experiment.repeats(),
        experiment.load().levels().size());
    out.flush();
    return ExitStatus.DONE;
  }
}

package dev.asyncbench.cli;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Document;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.experiment.Sweep;
import dev.asyncbench.experiment.SweepReader;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.profile.Profiles;
import dev.asyncbench.run.Progress;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.run.Site;
import dev.asyncbench.store.RunFolder;
import dev.asyncbench.study.ExperimentStudy;
import dev.asyncbench.sweep.SweepStudy;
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
    name = "run",
    description = "Run an experiment and write its report.",
    footer = {
      "",
      "Examples:",
      "  asyncbench run",
      "  asyncbench run experiment.yaml --quick",
      "  asyncbench run --set services.pool.threads=50 --repeats 5 --out results/small"
    })
final class RunCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin RunFlags flags = new RunFlags();

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "The experiment; without it, a 200-thread pool on a slow backend.")
  @Nullable Path file;

  @Option(
      names = "--quick",
      description = "One short trial each: no intervals, and no expectations.")
  boolean quick;

  @Option(
      names = "--repeats",
      paramLabel = "N",
      description = "Trials for each service. Intervals need three.")
  @Nullable Integer repeats;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Change a value of the file, by its dotted key. May be repeated.")
  List<String> overrides = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A new or empty folder for the run; by default, one under results/.")
  @Nullable Path out;

  @Option(
      names = "--profile",
      description =
          "Also save a Flight Recorder file and a flame graph of each built-in service, from a trial of its own.")
  boolean profile;

  @Override
  public Integer call() throws IOException {
    List<String> changes = changes();
    Document document =
        Document.read(file != null ? file : Installation.find().defaultExperiment(), changes);
    RunOptions options = flags.options(quick);
    if (SweepReader.isSweep(document)) {
      return sweep(SweepReader.read(document, changes), options);
    }
    Experiment experiment = ExperimentReader.readWhole(document);
    if (profile && !(options.site() instanceof Site.Here)) {
      throw new BadInput(
          "--profile works only on the host, where the service's JVM can write its recording. Leave it out, or run without containers.");
    }
    Runner.admit(experiment, options);
    Path directory = RunFolder.create(out, experiment.name());
    Finish.running(directory, options, spec, runner -> run(runner, experiment, directory));
    return Finish.report(new ExperimentStudy(directory), flags.json, spec);
  }

  private void run(Runner runner, Experiment experiment, Path directory) {
    Experiment stored = new ExperimentStudy(directory).run(runner, experiment);
    if (profile) {
      List<String> notes = Profiles.record(runner, stored, directory);
      var progress = new Progress(spec.commandLine().getErr());
      progress.say("Profiles: " + directory.resolve(Profiles.FOLDER));
      notes.forEach(note -> progress.say("  " + note));
    }
  }

  private int sweep(Sweep sweep, RunOptions options) throws IOException {
    if (profile) {
      throw new BadInput(
          "--profile takes one experiment, and this is a sweep. Leave it out, or add --set vary= to profile the file's own values.");
    }
    sweep.combinations().forEach(each -> Runner.admit(each, options));
    var study = new SweepStudy(RunFolder.create(out, sweep.combinations().getFirst().name()));
    Finish.running(
        study.directory(),
        options,
        spec,
        runner -> study.run(runner, sweep, spec.commandLine().getErr()));
    return Finish.report(study, flags.json, spec);
  }

  private List<String> changes() {
    List<String> changes = new ArrayList<>(overrides);
    if (repeats != null) {
      if (quick) {
        throw new BadInput(
            "--quick runs one trial of each service, so it cannot go with --repeats. Leave one of them out.");
      }
      changes.add("repeats=" + repeats);
    }
    return changes;
  }
}

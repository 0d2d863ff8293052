package dev.asyncbench.benchmark;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.run.Levels;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.run.TrialPlan;
import dev.asyncbench.run.TrialSource;
import dev.asyncbench.store.Trial;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One trial of each service, with levels of the benchmark's choice and nothing stored. */
final class ReachTrials implements TrialSource {
  private final Levels levels;
  private final Map<String, Trial> finished = new HashMap<>();

  private ReachTrials(Levels levels) {
    this.levels = levels;
  }

  /** In the order of the experiment's services. */
  static List<Trial> run(Runner runner, Experiment experiment, Levels levels) {
    Runner.admit(experiment, RunOptions.DEFAULT);
    var trials = new ReachTrials(levels);
    runner.runUnstored(experiment, "benchmark", trials);
    return experiment.services().stream()
        .map(service -> requireNonNull(trials.finished.get(service.name())))
        .toList();
  }

  @Override
  public Optional<TrialPlan> plan(TrialPlan asWritten) {
    return Optional.of(asWritten.with(levels, asWritten.service().name()));
  }

  @Override
  public void finished(Trial trial) {
    finished.put(trial.service(), trial);
  }
}

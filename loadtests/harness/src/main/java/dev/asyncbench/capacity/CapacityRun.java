package dev.asyncbench.capacity;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.run.TrialRunner;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import java.io.IOException;
import java.nio.file.Path;

/** Starts a capacity search, which searches every service and then confirms what it found. */
public final class CapacityRun {
  private final Experiment experiment;
  private final Terms terms;

  private CapacityRun(Experiment experiment, Terms terms) {
    this.experiment = experiment;
    this.terms = terms;
  }

  /** Refuses a search that may not or cannot run here. It starts and writes nothing. */
  public static CapacityRun admit(Experiment experiment, Path file, Goal goal, RunOptions options) {
    goal.check(experiment, file);
    Runner.admit(experiment, options);
    Terms terms = Terms.of(experiment, goal);
    terms.check(experiment, file);
    return new CapacityRun(experiment, terms);
  }

  /** The same search, whose report also gives the instances that a peak needs. */
  public CapacityRun forPeak(Peak peak) {
    return new CapacityRun(experiment, new Terms(terms.goal(), terms.caps(), peak));
  }

  /** Runs into a new or empty folder, saving each trial as it ends. */
  public void run(TrialRunner runner, Path directory) throws IOException {
    terms.write(directory);
    runner.begin(experiment, directory);
    StoredRun begun = RunStore.openSearch(directory);
    runner.run(begun, directory, new SearchTrials(begun, terms));
  }
}

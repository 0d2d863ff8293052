package dev.asyncbench.study;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.report.Report;
import dev.asyncbench.report.RunReport;
import dev.asyncbench.report.TerminalReport;
import dev.asyncbench.run.Repeats;
import dev.asyncbench.run.TrialRunner;
import dev.asyncbench.run.TrialSource;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import java.nio.file.Path;

/** What {@code run} stores: every service at every level of one experiment. */
public record ExperimentStudy(Path directory) implements SingleRunStudy {
  /** Runs an experiment into the folder, which is new or empty. Gives it as it was stored. */
  public Experiment run(TrialRunner runner, Experiment experiment) {
    runner.begin(experiment, directory);
    StoredRun begun = read();
    runner.run(begun, directory, trials(begun));
    return begun.experiment();
  }

  @Override
  public StoredRun read() {
    return RunStore.open(directory);
  }

  @Override
  public TrialSource trials(StoredRun begun) {
    return Repeats.of(begun, directory, TerminalReport::soFar);
  }

  @Override
  public Report report() {
    return RunReport.of(read());
  }

  @Override
  public Report report(String baseline) {
    return RunReport.of(read()).against(baseline);
  }

  @Override
  public StoredRun comparableRun() {
    return read();
  }
}

package dev.asyncbench.capacity;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.report.Report;
import dev.asyncbench.run.TrialSource;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.study.SingleRunStudy;
import java.nio.file.Files;
import java.nio.file.Path;

/** What {@code capacity} stores: a run whose trials chose their own levels, and its goal. */
public record CapacityStudy(Path directory) implements SingleRunStudy {
  public static boolean isAt(Path directory) {
    return Files.exists(directory.resolve(Terms.FILE));
  }

  @Override
  public StoredRun read() {
    return RunStore.openSearch(directory);
  }

  @Override
  public TrialSource trials(StoredRun begun) {
    Experiment experiment = begun.experiment();
    Path file = directory.resolve(RunStore.EXPERIMENT);
    Terms stored = Terms.read(directory, experiment);
    stored.goal().check(experiment, file);
    Terms allowed = stored.allowedHere(experiment);
    allowed.check(experiment, file);
    return new SearchTrials(begun, allowed);
  }

  @Override
  public Report report() {
    return Capacities.open(directory);
  }

  @Override
  public Report report(String baseline) {
    StoredRun run = read();
    return new Capacities(
        run.with(run.experiment().withBaseline(baseline)), Terms.read(directory, run.experiment()));
  }

  @Override
  public StoredRun comparableRun() {
    throw new BadInput(
        "%s: this is a capacity search, whose trials share no levels, so it cannot be rerun or compared. Rebuild its reports with `asyncbench report`, or search again with the `asyncbench capacity` command that its report gives."
            .formatted(directory));
  }
}

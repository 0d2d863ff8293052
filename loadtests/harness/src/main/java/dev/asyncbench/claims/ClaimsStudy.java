package dev.asyncbench.claims;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.report.Report;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.study.Study;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;

/** What {@code claims} stores: a folder for each claim, which holds a run or JMH's results. */
public record ClaimsStudy(Path directory) implements Study {
  @Override
  public Report report() {
    return new ClaimsReport(ClaimsFolder.open(directory).judge());
  }

  /** It asks for no consent: a claim that would need it is refused. */
  @Override
  public List<String> resume(RunOptions options, Consent consent, PrintWriter progress) {
    return new ClaimsRun(ClaimsFolder.open(directory), progress, options).resume().failures();
  }

  @Override
  public StoredRun comparableRun() {
    throw new BadInput(
        "%s: this is a run of claims, with a stored run in each claim's folder. Give one of those folders, or check the claims again with `asyncbench claims`."
            .formatted(directory));
  }
}

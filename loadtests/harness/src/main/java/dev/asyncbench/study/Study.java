package dev.asyncbench.study;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.report.Report;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.store.StoredRun;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;

/** A folder of one kind of run, finished or not. Opening one executes nothing. */
public interface Study {
  /** Asks whether the commands and addresses of a stored run may be used, and throws if not. */
  interface Consent {
    void obtain(StoredRun run, Path directory);
  }

  Path directory();

  Report report();

  /** The same, with another service as the baseline. */
  default Report report(String baseline) {
    throw new BadInput(
        "%s: --baseline is for a run, a sweep or a capacity search, and this is none of them. Leave it out."
            .formatted(directory()));
  }

  /**
   * Runs the trials that it lacks. The caller holds the folder's lock.
   *
   * @return a message for each part that could not be finished, though the others were
   */
  List<String> resume(RunOptions options, Consent consent, PrintWriter progress);

  /** Its trials, for {@code rerun} and {@code compare}. Refuses if they are not one run's. */
  StoredRun comparableRun();
}

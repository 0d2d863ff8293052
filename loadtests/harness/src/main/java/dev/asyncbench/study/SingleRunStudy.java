package dev.asyncbench.study;

import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.run.TrialSource;
import dev.asyncbench.store.StoredRun;
import java.io.PrintWriter;
import java.util.List;

/** A study that is one stored run. It says which trials it wants, and the runner does the rest. */
public interface SingleRunStudy extends Study {
  /** Reads what is stored now. */
  StoredRun read();

  /** Refuses trials that may not run here. */
  TrialSource trials(StoredRun begun);

  @Override
  default List<String> resume(RunOptions asked, Consent consent, PrintWriter progress) {
    StoredRun begun = read();
    consent.obtain(begun, directory());
    RunOptions options = asked.withQuick(begun.environment().quick());
    Runner.admit(begun.experiment(), options);
    TrialSource trials = trials(begun);
    try (Runner runner = Runner.open(progress, options)) {
      runner.resume(begun, directory(), trials);
    }
    return List.of();
  }
}

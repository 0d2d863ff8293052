package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.store.StoredRun;
import java.nio.file.Path;

/** Runs the trials that a study asks for, and stores them. Tests put a simulator in its place. */
public interface TrialRunner {
  /** Stores the experiment and the environment, ahead of the first trial. */
  void begin(Experiment experiment, Path directory);

  /** Runs a source's trials into a folder that has just been {@link #begin begun}. */
  void run(StoredRun begun, Path directory, TrialSource source);

  /**
   * Refuses to add to a run here unless the new trials could be compared with its own. A lesser
   * change is noted in it.
   */
  void requireSameEnvironment(StoredRun begun, Path directory);
}

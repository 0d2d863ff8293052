package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.store.Trial;
import java.util.Optional;

/**
 * Says which trials a study wants. The runner offers it each service once in each round, and owns
 * all the rest: order, seeds, second tries, lost roles, saving and resuming.
 */
public interface TrialSource {
  /** Every trial, as the experiment describes it. */
  TrialSource AS_WRITTEN = Optional::of;

  /**
   * The trial to run in place of the one that the experiment describes, given those that have
   * {@link #finished}; empty for none. It may be asked more than once, and must change nothing.
   */
  Optional<TrialPlan> plan(TrialPlan asWritten);

  default int rounds(Experiment experiment) {
    return experiment.repeats();
  }

  /** Told of each trial once, in the order that they ran. Those already stored come first. */
  default void finished(Trial trial) {}
}

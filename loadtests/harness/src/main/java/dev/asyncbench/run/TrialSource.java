package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.store.Trial;
import java.util.List;
import java.util.Optional;

/**
 * Says which trials a study wants. The runner offers it each service once in each round, and owns
 * all the rest: order, seeds, second tries, lost roles, saving and resuming.
 */
public interface TrialSource {
  /**
   * The trial to run in place of the one that the experiment describes, given those that have
   * {@link #finished}; empty for none. It may be asked more than once, and must change nothing.
   */
  Optional<TrialPlan> plan(TrialPlan asWritten);

  /** The levels that this turn will probably have, for the estimate of the time left. */
  default List<Level> likelyLevels(TrialPlan asWritten) {
    return plan(asWritten).map(TrialPlan::levels).orElse(null)
            instanceof Levels.Listed(List<Level> listed)
        ? listed
        : List.of();
  }

  /** What to tell the user when a round has ended and another follows. */
  default Optional<String> betweenRounds() {
    return Optional.empty();
  }

  /** False where no two latencies are compared. */
  default boolean needsNoiseFloor() {
    return true;
  }

  default int rounds(Experiment experiment) {
    return experiment.repeats();
  }

  /** Told of each trial once, in the order that they ran. Those already stored come first. */
  default void finished(Trial trial) {}
}

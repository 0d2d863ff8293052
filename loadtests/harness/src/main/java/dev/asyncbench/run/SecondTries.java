package dev.asyncbench.run;

import dev.asyncbench.analysis.Observation;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.Saturation;
import dev.asyncbench.validity.Validity;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * When a measurement is made again. Only an invalid one ever is, so no result is retried away. With
 * listed levels the whole trial is run again, since each level is shaped by those before it. A
 * search measures only that level again, since its next choice depends on it.
 */
final class SecondTries {
  /** In one search, for each of the two causes below. */
  private static final int MOST = 3;

  private final Set<Level> spoiledByChance = new HashSet<>();
  private int disturbed;

  static boolean forTrial(Experiment experiment, Levels levels, Trial trial) {
    return trial.attempt() == 1
        && levels instanceof Levels.Listed(List<Level> listed)
        && listed.stream().allMatch(Level::secondTry)
        && !Validity.problems(experiment, trial).isEmpty();
  }

  /** Whether a search's level is to be measured again, which uses up one of its second tries. */
  boolean takeForLevel(Level level, Observation last) {
    if (!level.secondTry() || last.assessment().valid()) {
      return false;
    }
    // Another process that took the service's CPU says nothing of the level, however often it does.
    boolean fromOutside = Validity.disturbed(last.level());
    if (fromOutside && disturbed++ < MOST) {
      return true;
    }
    return (fromOutside || mayBeChance(last))
        && spoiledByChance.size() < MOST
        && spoiledByChance.add(level);
  }

  /** A load that fills some role's CPUs would spoil every try. A compiler at work does not last. */
  private static boolean mayBeChance(Observation invalid) {
    return invalid.assessment().onlyCold()
        || Saturation.busiestRole(invalid.level()).orElse(0) < Saturation.NEARLY_FULL_CPU;
  }
}

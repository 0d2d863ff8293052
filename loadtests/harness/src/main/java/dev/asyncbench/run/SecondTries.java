package dev.asyncbench.run;

import dev.asyncbench.analysis.Observation;
import dev.asyncbench.validity.Saturation;
import dev.asyncbench.validity.Validity;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * When one trial measures a level again. It takes evidence about the harness or the machine, so no
 * result of the service's is retried away. What the service did in a try that is replaced still
 * counts in its {@link dev.asyncbench.analysis.Health}.
 */
final class SecondTries {
  /** Something outside the run says nothing of the level, however often it comes. */
  private static final int MOST_IF_DISTURBED = 4;

  private static final int MOST_IF_UNEXPLAINED = 2;

  /** A search goes on to where the harness gives out, and must not get past that by luck. */
  private static final int MOST_UNEXPLAINED_IN_A_SEARCH = 3;

  private final boolean search;
  private final boolean changesOverTime;
  private final Map<Level, Integer> disturbed = new HashMap<>();
  private final Map<Level, Integer> unexplained = new HashMap<>();
  private final Set<Level> stillCompiling = new HashSet<>();

  /**
   * @param changesOverTime whether a surge or fault sends the service down new paths. Compiling
   *     them is then part of what happens, and a second try would favour a service that had been
   *     through it
   */
  SecondTries(Levels levels, boolean changesOverTime) {
    this.changesOverTime = changesOverTime;
    search = levels instanceof Levels.Search;
  }

  /** Whether the level may be measured again, which uses up one of its tries. */
  boolean take(Level level, Observation last) {
    if (!level.secondTry()) {
      return false;
    }
    if (!spoiled(last)) {
      return !search && !changesOverTime && compilerWokeUp(last) && stillCompiling.add(level);
    }
    if (Validity.disturbed(last.level())) {
      return disturbed.merge(level, 1, Integer::sum) <= MOST_IF_DISTURBED;
    }
    return search
        ? mayBeChance(last)
            && unexplained.size() < MOST_UNEXPLAINED_IN_A_SEARCH
            && unexplained.putIfAbsent(level, 1) == null
        : unexplained.merge(level, 1, Integer::sum) <= MOST_IF_UNEXPLAINED;
  }

  private static boolean spoiled(Observation seen) {
    return seen.assessment().problems().stream().anyMatch(each -> each.kind().ofHarnessOrMachine());
  }

  /** That costs a point its interval for CPU per request. After a short warm-up it would recur. */
  private static boolean compilerWokeUp(Observation seen) {
    return seen.assessment().valid()
        && seen.assessment().cpuWithheld()
        && seen.trial().warmup().settled();
  }

  /** A load that fills some role's CPUs would spoil every try. A compiler at work does not last. */
  private static boolean mayBeChance(Observation invalid) {
    return invalid.assessment().onlyCold()
        || Saturation.busiestRole(invalid.level()).orElse(0) < Saturation.NEARLY_FULL_CPU;
  }
}

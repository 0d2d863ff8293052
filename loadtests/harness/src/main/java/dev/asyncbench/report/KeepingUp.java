package dev.asyncbench.report;

import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.validity.Stability;
import dev.asyncbench.workload.Route;
import java.util.stream.Stream;

/**
 * Whether a point kept up, as reports tell it. The analysis counts a crash as overload, since the
 * service never caught up; in words the two are kept apart.
 */
final class KeepingUp {
  static final String CANNOT_TELL = "cannot tell in this window whether it keeps up";

  private KeepingUp() {}

  static boolean keepsUp(Point point) {
    return !point.overloaded() && !point.undecided() && !point.crashed();
  }

  static int crashes(Point point) {
    return point.measurement().endings(LevelData.Ending.CRASHED);
  }

  /** Whether it crashed in more trials than it ran out of memory in, which has words of its own. */
  static boolean crashedOtherwise(Point point) {
    return crashes(point) > point.measurement().outOfMemory().size();
  }

  /** Trials that were overloaded and did not crash. */
  static int overloads(Point point) {
    return (int) overloadedTrials(point).count();
  }

  static boolean overloaded(Point point) {
    return overloads(point) * 2 > point.trials();
  }

  /** Whether a longer window is what it would take to know. */
  static boolean cannotTell(Point point) {
    return point.undecided() && point.measurement().trials(Stability.UNDECIDED) > 0;
  }

  /** The latency of a total need not grow while some of its routes keep up. */
  static boolean latencyGrows(Point point) {
    boolean total = point.route().equals(Route.ALL);
    return overloadedTrials(point).filter(each -> !total || onEveryRoute(each)).count() * 2
        > point.trials();
  }

  private static boolean onEveryRoute(Observation trial) {
    return trial.level().client().routes().stream()
        .allMatch(each -> trial.assessment().stability(each.route()) == Stability.OVERLOADED);
  }

  private static Stream<Observation> overloadedTrials(Point point) {
    return point.measurement().observations().stream()
        .filter(each -> each.level().ending() != LevelData.Ending.CRASHED)
        .filter(each -> each.assessment().stability(point.route()) == Stability.OVERLOADED);
  }
}

package dev.asyncbench.run;

import dev.asyncbench.role.LoadResult;
import java.util.HashSet;
import java.util.Set;

/**
 * Follows which routes have given a good reply. A service can listen long before it is ready, and
 * its quick, steady errors warm none of the code that is to be measured.
 */
final class Readiness {
  private final Set<String> asked = new HashSet<>();
  private final Set<String> answered = new HashSet<>();

  void saw(LoadResult round) {
    for (LoadResult.RouteResult route : round.routes()) {
      if (route.scheduled() > 0) {
        asked.add(route.route());
      }
      if (route.ok() > 0) {
        answered.add(route.route());
      }
    }
  }

  /** Whether every route that was asked has. */
  boolean complete() {
    return answered.containsAll(asked);
  }

  /** Whether it was asked, and no route has. */
  boolean onlyFailed() {
    return !asked.isEmpty() && answered.isEmpty();
  }
}

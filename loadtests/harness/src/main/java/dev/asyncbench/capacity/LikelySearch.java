package dev.asyncbench.capacity;

import dev.asyncbench.run.Level;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;

/**
 * The levels that one service's trials usually have, for the estimate of the time left.
 *
 * @param rate about where its search will end
 * @param limit its ceiling or its cap, whichever is lower
 */
record LikelySearch(double rate, double limit, DoubleFunction<Level> probeAt) {
  /** About where the harness gives out on a small machine. */
  static final double USUAL_REACH = 8000;

  /** The leaps up from the experiment's highest level, and the probes around the result. */
  List<Level> first(double highestLevel) {
    double leap = Search.LONGEST_LEAP;
    return Stream.concat(
            Stream.iterate(highestLevel, step -> step * leap < rate, step -> step * leap)
                .map(probeAt::apply),
            later().stream())
        .toList();
  }

  List<Level> later() {
    return Collections.nCopies(endsAtLimit() ? 4 : 5, probeAt.apply(rate));
  }

  /** The first window is seldom held, since a search is optimistic. */
  List<Level> confirmation() {
    return Collections.nCopies(2, Confirmation.of(probeAt.apply(rate)));
  }

  private boolean endsAtLimit() {
    return rate > limit * (1 - Search.COARSE_STEP);
  }
}

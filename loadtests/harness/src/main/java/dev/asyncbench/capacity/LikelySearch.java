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

  private static final int PROBES_FROM_A_GOOD_START = 4;

  /** Those that overshoot take longer, and count for more than one. */
  private static final int PROBES_FROM_AFAR = 7;

  /** The leaps up from the experiment's highest level, and the probes around the result. */
  List<Level> first(double highestLevel) {
    double leap = Search.LONGEST_LEAP;
    return Stream.concat(
            Stream.iterate(highestLevel, step -> step * leap < rate, step -> step * leap)
                .map(probeAt::apply),
            probes(endsAtLimit() ? PROBES_FROM_A_GOOD_START : PROBES_FROM_AFAR).stream())
        .toList();
  }

  List<Level> later() {
    return probes(PROBES_FROM_A_GOOD_START);
  }

  /** Near a ceiling the first window is seldom held, since a search is optimistic there. */
  List<Level> confirmation() {
    return Collections.nCopies(endsAtLimit() ? 2 : 1, Confirmation.of(probeAt.apply(rate)));
  }

  private List<Level> probes(int count) {
    return Collections.nCopies(count, probeAt.apply(rate));
  }

  private boolean endsAtLimit() {
    return rate > limit * (1 - Search.COARSE_STEP);
  }
}

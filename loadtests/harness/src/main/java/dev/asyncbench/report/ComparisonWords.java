package dev.asyncbench.report;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Comparison;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.FailedRequests;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Load;

/** What a comparison shows, in words that keep each finding apart from the others. */
final class ComparisonWords {
  private ComparisonWords() {}

  static String verdict(Comparison comparison) {
    return switch (comparison.difference()) {
      case HIGHER -> "higher";
      case LOWER -> "lower";
      case WITHIN_MARGIN, UNCLEAR -> Tie.of(comparison).words();
      case UNJUDGED -> "no verdict";
      case NOT_COMPARABLE -> "not comparable";
    };
  }

  /**
   * In an open loop, a service that keeps up delivers what it is offered and could deliver more. So
   * its lead over one that does not keep up is only a bound on what the two can do.
   */
  static Bound boundFromLoad(Load load, Comparison comparison) {
    if (comparison.figure() != Figure.THROUGHPUT || !load.openLoop()) {
      return Bound.NONE;
    }
    return switch (comparison.difference()) {
      case HIGHER ->
          heldBack(comparison.point(), comparison.reference()) ? Bound.LOWER : Bound.NONE;
      case LOWER -> heldBack(comparison.reference(), comparison.point()) ? Bound.UPPER : Bound.NONE;
      default -> Bound.NONE;
    };
  }

  /** Such as "2.00×" or, from the near end of the interval, "at least 1.45×". */
  static String ratio(Load load, Comparison comparison) {
    Estimate ratio = comparison.ratio();
    return switch (boundFromLoad(load, comparison)) {
      case LOWER -> "at least " + Numbers.times(ratio.atLeast());
      case UPPER -> "at most " + Numbers.times(ratio.atMost());
      case NONE, UNKNOWN -> Numbers.value(Figure.Unit.RATIO, ratio);
    };
  }

  private static boolean heldBack(Point ahead, Point behind) {
    return ahead.health().keptUp()
        && !FailedRequests.heavy(ahead)
        && (behind.health().overloads() > 0 || behind.health().windowTooShort());
  }
}

package dev.asyncbench.report;

import dev.asyncbench.analysis.Comparison;
import dev.asyncbench.analysis.Difference;
import dev.asyncbench.analysis.Yardstick;

/** How much a lack of difference shows, from the most to the least. */
enum Tie {
  SAME,
  /** Only the noise floor covers the gap, which may be far wider than the margin. */
  WITHIN_NOISE,
  UNCERTAIN;

  static Tie of(Comparison comparison) {
    if (comparison.difference() != Difference.WITHIN_MARGIN) {
      return UNCERTAIN;
    }
    double limit = 1 + Yardstick.PRACTICAL_MARGIN;
    return comparison.ratio().atLeast() >= 1 / limit && comparison.ratio().atMost() <= limit
        ? SAME
        : WITHIN_NOISE;
  }

  String words() {
    return switch (this) {
      case SAME -> "the same within " + Numbers.percent(Yardstick.PRACTICAL_MARGIN);
      case WITHIN_NOISE -> "closer than the harness can resolve";
      case UNCERTAIN -> "too uncertain to tell";
    };
  }
}

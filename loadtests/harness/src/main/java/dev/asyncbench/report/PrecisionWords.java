package dev.asyncbench.report;

import dev.asyncbench.analysis.Narrowing;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Precision;

/** Words for a run that repeats until its ratios are narrow. */
public final class PrecisionWords {
  private PrecisionWords() {}

  /** Such as "3", or "3 to 12". */
  public static String repeats(Experiment experiment) {
    return (experiment.precision() == null ? "" : Precision.FEWEST_REPEATS + " to ")
        + experiment.repeats();
  }

  static String of(Narrowing narrowing) {
    String figure = narrowing.wanted().of().label();
    String wanted = Numbers.percent(narrowing.wanted().within());
    double widest = narrowing.widest().orElse(Double.NaN);
    String found;
    if (narrowing.widest().isEmpty()) {
      found = "%s has no ratio to the baseline, so none is within %s".formatted(figure, wanted);
    } else if (Double.isInfinite(widest)) {
      found = "a ratio of %s has too few trials to be within %s".formatted(figure, wanted);
    } else {
      found =
          "the widest ratio of %s is within %s, which %s the %s that was asked for"
              .formatted(
                  figure,
                  Numbers.percent(widest),
                  narrowing.reached() ? "meets" : "misses",
                  wanted);
    }
    return "After %s, %s.".formatted(Words.count(narrowing.repeats(), "repeat"), found);
  }
}

package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Figure;

/**
 * One figure of a point as a ratio to that of another, usually the baseline's at the same level.
 */
public record Comparison(
    Point.Valid point,
    Point.Valid reference,
    Figure figure,
    Estimate ratio,
    Difference difference) {
  public boolean clearlyWorse() {
    return difference
        == (figure.better() == Figure.Better.HIGHER ? Difference.LOWER : Difference.HIGHER);
  }

  /** The point's figure in the repeats that the ratio comes from. */
  public Estimate numerator() {
    return pairs().first().estimate();
  }

  /** The reference's figure in those repeats. */
  public Estimate denominator() {
    return pairs().second().estimate();
  }

  private Pairs pairs() {
    return Pairs.of(point.series(figure).orElseThrow(), reference.series(figure).orElseThrow())
        .orElseThrow();
  }
}

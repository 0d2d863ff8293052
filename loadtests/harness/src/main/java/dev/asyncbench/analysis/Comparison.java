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
    Difference difference) {}

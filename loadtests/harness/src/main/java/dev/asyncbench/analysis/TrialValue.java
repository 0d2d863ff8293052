package dev.asyncbench.analysis;

/**
 * One figure in one trial.
 *
 * @param resolution the smallest step that the instrument can tell, in the figure's unit
 * @param outOf for a share, how many things it is a share of; otherwise 0
 * @param lowerBound a timeout or an overload cut it short, so the truth is at least this
 */
public record TrialValue(
    int repeat, double value, double resolution, long outOf, boolean lowerBound) {}

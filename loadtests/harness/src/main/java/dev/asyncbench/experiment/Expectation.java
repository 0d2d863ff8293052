package dev.asyncbench.experiment;

import org.jspecify.annotations.Nullable;

/**
 * A bound that a figure, or a ratio of two services' figures, must be shown to keep.
 *
 * @param over the service to divide by; null for the figure itself
 * @param at the level; null for every level
 * @param route a route's name, or {@code all}
 * @param above in the figure's own unit, or a plain ratio; at least one bound is set
 * @param maxFailures the share of requests that may fail before a latency bound counts as missed
 */
public record Expectation(
    Figure metric,
    String of,
    @Nullable String over,
    @Nullable Double at,
    String route,
    @Nullable Double above,
    @Nullable Double below,
    double maxFailures) {
  public static final double DEFAULT_MAX_FAILURES = 0.001;
}

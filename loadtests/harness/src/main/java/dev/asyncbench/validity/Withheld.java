package dev.asyncbench.validity;

import dev.asyncbench.experiment.Figure;

/**
 * A figure of one route, or of {@code all}, that a problem spoiled while it left the rest sound.
 */
public record Withheld(String route, Figure figure, Problem problem) {}

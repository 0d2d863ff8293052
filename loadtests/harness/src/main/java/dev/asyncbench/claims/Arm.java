package dev.asyncbench.claims;

import org.jspecify.annotations.Nullable;

/**
 * One side of a check: the service or method, level and route at which its figure is taken.
 *
 * @param name a service, or a benchmark method
 * @param level null for a benchmark with no parameter
 */
public record Arm(String name, @Nullable Double level, String route) {}

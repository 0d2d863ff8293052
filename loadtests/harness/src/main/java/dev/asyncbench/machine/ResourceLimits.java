package dev.asyncbench.machine;

import org.jspecify.annotations.Nullable;

/**
 * What the kernel is to let a process and its descendants use. Null is no limit.
 *
 * @param cpus seconds of CPU time in each second
 */
public record ResourceLimits(@Nullable Double cpus, @Nullable Long memoryBytes) {
  public static final ResourceLimits NONE = new ResourceLimits(null, null);

  /** The length of a quota's period in Docker and Kubernetes. */
  public static final long PERIOD_MICROS = 100_000;

  public static long quotaMicros(double cpus) {
    return Math.round(cpus * PERIOD_MICROS);
  }
}

package dev.asyncbench.store;

import dev.asyncbench.metrics.ProcessMeters;

/**
 * The names of readings from the operating system.
 *
 * @deprecated kept for programs that use it; asyncbench uses {@link ProcessMeters}
 */
@Deprecated
public final class OsMeters {
  public static final String CLOCK = ProcessMeters.CLOCK;
  public static final String COMPILER_CPU_SECONDS = ProcessMeters.COMPILER_CPU_SECONDS;
  public static final String CPUS_OWN = ProcessMeters.CPUS_OWN;
  public static final String CPU_COUNT = ProcessMeters.CPU_COUNT;
  public static final String CPU_SECONDS = ProcessMeters.CPU_SECONDS;
  public static final String DESCRIPTORS = ProcessMeters.DESCRIPTORS;
  public static final String DESCRIPTOR_LIMIT = ProcessMeters.DESCRIPTOR_LIMIT;
  public static final String IDLE_SECONDS = ProcessMeters.IDLE_SECONDS;
  public static final String LISTEN_DROPS = ProcessMeters.LISTEN_DROPS;
  public static final String OBSERVER_CPU_SECONDS = ProcessMeters.OBSERVER_CPU_SECONDS;
  public static final String RESIDENT_BYTES = ProcessMeters.RESIDENT_BYTES;
  public static final String STACK_BYTES = ProcessMeters.STACK_BYTES;
  public static final String STEAL_SECONDS = ProcessMeters.STEAL_SECONDS;
  public static final String THREADS = ProcessMeters.THREADS;
  public static final String THROTTLED_SECONDS = ProcessMeters.THROTTLED_SECONDS;

  private OsMeters() {}
}

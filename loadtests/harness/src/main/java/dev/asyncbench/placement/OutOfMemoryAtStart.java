package dev.asyncbench.placement;

import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;

/** A service did not fit in its pod, or its heap, even to start. In a trial that is a finding. */
public final class OutOfMemoryAtStart extends HarnessFailure {
  private final transient Readings readings;
  private final transient ChildLog log;

  private OutOfMemoryAtStart(Readings readings, ChildLog log) {
    super("The service ran out of memory as it started. Raise its memory.");
    this.readings = readings;
    this.log = log;
  }

  /** For a service that has ended, with its {@link Running#readPod} readings. */
  public static void throwIfSo(Readings readings, ChildLog log) {
    if (readings.get(ProcessMeters.POD_MEMORY_KILLS).orElse(0)
            + readings.get(ProcessMeters.HEAP_EXHAUSTED).orElse(0)
        > 0) {
      throw new OutOfMemoryAtStart(readings, log);
    }
  }

  public Readings readings() {
    return readings;
  }

  public ChildLog log() {
    return log;
  }
}

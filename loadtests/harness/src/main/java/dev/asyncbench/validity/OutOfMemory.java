package dev.asyncbench.validity;

import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.store.LevelData;
import java.util.Optional;

/** How a service ran out of memory in a level, or in the warm-up before it. */
public enum OutOfMemory {
  /** The kernel killed it, or one of its processes, at its pod's limit. */
  KILLED,
  /** Its log has an OutOfMemoryError or the like, whether or not the process lived on. */
  HEAP;

  /** The readings count from the start of the process, which is replaced once it has run out. */
  public static Optional<OutOfMemory> in(LevelData level) {
    Readings after = level.service().after();
    if (after.get(ProcessMeters.HEAP_EXHAUSTED).isPresent()) {
      return Optional.of(HEAP);
    }
    return after.get(ProcessMeters.POD_MEMORY_KILLS).orElse(0) > 0
        ? Optional.of(KILLED)
        : Optional.empty();
  }
}

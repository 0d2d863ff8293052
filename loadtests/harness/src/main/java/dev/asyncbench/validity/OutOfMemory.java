package dev.asyncbench.validity;

import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import java.util.Optional;
import java.util.OptionalDouble;

/** How a service ran out of memory in a level, or in the warm-up before it. */
public enum OutOfMemory {
  /** The kernel killed it, or one of its processes, at its pod's limit. */
  KILLED,
  /** Its JVM ended with an OutOfMemoryError. */
  HEAP;

  public static Optional<OutOfMemory> in(LevelData level) {
    RoleReadings service = level.service();
    boolean crashed = level.ending() == LevelData.Ending.CRASHED;
    if (crashed && service.after().get(ProcessMeters.HEAP_EXHAUSTED).isPresent()) {
      return Optional.of(HEAP);
    }
    OptionalDouble kills =
        crashed
            ? service.after().get(ProcessMeters.POD_MEMORY_KILLS)
            : service.inLevel(ProcessMeters.POD_MEMORY_KILLS);
    return kills.orElse(0) > 0 ? Optional.of(KILLED) : Optional.empty();
  }
}

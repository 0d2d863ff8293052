package dev.asyncbench.validity;

import dev.asyncbench.theory.RateCeiling;
import java.util.Locale;

/** What a service ran out of. */
public enum Bottleneck {
  THREADS,
  CPU,
  CONNECTIONS,
  BACKEND,
  LOCK,
  MEMORY;

  /** What theory says will run out. */
  public static Bottleneck of(RateCeiling ceiling) {
    return switch (ceiling.resource()) {
      case THREADS -> THREADS;
      case CPU -> CPU;
      case CONNECTIONS -> CONNECTIONS;
      case BACKEND -> BACKEND;
      case LOCK -> LOCK;
    };
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}

package dev.asyncbench.validity;

import dev.asyncbench.theory.RateCeiling;
import java.util.Locale;

/** What a service ran out of. */
public enum Bottleneck {
  THREADS,
  CPU,
  CONNECTIONS,
  BACKEND;

  /** What theory says will run out. */
  public static Bottleneck of(RateCeiling ceiling) {
    return switch (ceiling.resource()) {
      case THREADS -> THREADS;
      case CPU -> CPU;
      case CONNECTIONS -> CONNECTIONS;
      case BACKEND -> BACKEND;
    };
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}

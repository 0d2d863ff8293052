package dev.asyncbench.validity;

import java.util.Locale;

/** What a service ran out of. */
public enum Bottleneck {
  THREADS,
  CPU,
  CONNECTIONS,
  BACKEND;

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}

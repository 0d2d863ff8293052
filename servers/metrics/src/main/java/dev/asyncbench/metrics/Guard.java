package dev.asyncbench.metrics;

import java.util.Locale;

/** A part of a service that protects it, or its backends, by refusing work. */
public enum Guard {
  QUEUE,
  CONNECTION_WAIT,
  LIMIT,
  BREAKER,
  RETRY_BUDGET;

  /** The value of the {@code guard} tag. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}

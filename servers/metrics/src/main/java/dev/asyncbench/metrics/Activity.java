package dev.asyncbench.metrics;

import java.util.Locale;

/** What a request in a service is doing. At each moment it is exactly one of these. */
public enum Activity {
  /** Waiting for a thread to run on. */
  THREAD,
  /** Waiting for one of a limited number of connections. */
  CONNECTION,
  /** Waiting for a place in a limit step, or for a lock. */
  LIMIT,
  /** Waiting for a backend's reply, or for a cache's renewal. */
  BACKEND,
  /** In a wait step, or a retry's backoff. */
  PAUSE,
  /** Running, or ready to run. */
  CPU;

  /** The value of the {@code activity} tag. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}

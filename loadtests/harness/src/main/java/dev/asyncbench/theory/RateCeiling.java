package dev.asyncbench.theory;

/**
 * The rate at which a service first runs out of something.
 *
 * @param rate requests a second, over all routes
 * @param explanation the division behind the rate, such as "200 threads / 500 ms per request"
 */
public record RateCeiling(double rate, Resource resource, String explanation) {
  /** What runs out. A {@code limit} step and a database's pool count as connections. */
  public enum Resource {
    THREADS,
    CPU,
    CONNECTIONS,
    BACKEND,
    LOCK
  }
}

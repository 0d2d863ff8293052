package dev.asyncbench.experiment;

import java.util.Locale;

/**
 * The figures of a point. Each is a column of {@code summary.csv} and a metric for expectations.
 */
public enum Figure {
  SCHEDULED(Unit.COUNT),
  OK(Unit.COUNT),
  FAILED(Unit.COUNT),
  FAILURE_SHARE(Unit.SHARE),
  THROUGHPUT(Unit.RPS),
  MEAN(Unit.MILLIS),
  P50(Unit.MILLIS),
  P90(Unit.MILLIS),
  P99(Unit.MILLIS),
  P999(Unit.MILLIS),
  MAX(Unit.MILLIS),
  /** The share of requests that took longer than the experiment's {@code slow} mark. */
  SLOW_SHARE(Unit.SHARE),
  THREADS_PEAK(Unit.COUNT),
  /** Platform threads started from the JVM's start to the end of the window. */
  THREADS_STARTED(Unit.COUNT),
  IN_FLIGHT_PEAK(Unit.COUNT),
  RSS(Unit.MEGABYTES),
  LIVE_HEAP(Unit.MEGABYTES),
  STACKS(Unit.MEGABYTES),
  DIRECT(Unit.MEGABYTES),
  /** Without the compiler's share, or that of the threads that report metrics. */
  CPU(Unit.MICROS_PER_REQUEST),
  COMPILER_CPU(Unit.MICROS_PER_REQUEST),
  /** The share of detached work that failed, unseen by any client. */
  DETACHED_FAILED_SHARE(Unit.SHARE),
  DETACHED_CANCELLED_SHARE(Unit.SHARE),
  /** The age of the oldest cached value that was served. */
  STALENESS(Unit.MILLIS),
  BACKEND_PEAK_OVER_MEAN(Unit.RATIO);

  /** What a figure counts, and the suffix that says so in a column's name. */
  public enum Unit {
    COUNT(""),
    SHARE(""),
    RATIO(""),
    RPS("_rps"),
    MILLIS("_ms"),
    MEGABYTES("_mb"),
    MICROS_PER_REQUEST("_us_per_request");

    private final String suffix;

    Unit(String suffix) {
      this.suffix = suffix;
    }
  }

  private final Unit unit;

  Figure(Unit unit) {
    this.unit = unit;
  }

  public Unit unit() {
    return unit;
  }

  /** The name in {@code expect:}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String column() {
    return key() + unit.suffix;
  }
}

package dev.asyncbench.experiment;

import dev.asyncbench.metrics.Activity;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The figures of a point. Each is a column of {@code summary.csv} and a metric for expectations,
 * and carries all that a report needs in order to show it.
 */
public enum Figure {
  SCHEDULED("requests scheduled", Unit.COUNT, Better.NEITHER, Kind.TALLY),
  OK("good replies", Unit.COUNT, Better.HIGHER, Kind.TALLY),
  FAILED("failed requests", Unit.COUNT, Better.LOWER, Kind.TALLY),
  FAILURE_SHARE("failure share", "failed", Unit.SHARE, Better.LOWER),
  THROUGHPUT("throughput", Unit.RPS, Better.HIGHER),
  MEAN("mean latency", Unit.MILLIS, Better.LOWER, Kind.LATENCY),
  P50("median latency", "p50", 50),
  P90("p90", "p90", 90),
  P99("p99", "p99", 99),
  P999("p99.9", "p99.9", 99.9),
  MAX("longest latency", "longest latency", 100),
  /** The share of requests that took longer than the experiment's {@code slow} mark. */
  SLOW_SHARE("share of slow replies", Unit.SHARE, Better.LOWER, Kind.LATENCY),
  THREADS_PEAK("peak threads", "threads", Unit.COUNT, Better.LOWER),
  /** Platform threads started from the JVM's start to the end of the window. */
  THREADS_STARTED("threads started", Unit.COUNT, Better.LOWER),
  IN_FLIGHT_PEAK("peak requests in flight", Unit.COUNT, Better.LOWER),
  RSS("resident memory", "resident", Unit.MEGABYTES, Better.LOWER),
  LIVE_HEAP("live heap", Unit.MEGABYTES, Better.LOWER),
  STACKS("stack memory", Unit.MEGABYTES, Better.LOWER),
  DIRECT("direct memory", Unit.MEGABYTES, Better.LOWER),
  /** Without the compiler's share, or that of the threads that report metrics. */
  CPU("CPU per request", "CPU/request", Unit.MICROS_PER_REQUEST, Better.LOWER),
  COMPILER_CPU("compiler CPU per request", Unit.MICROS_PER_REQUEST, Better.LOWER),
  /** The share of detached work that failed, unseen by any client. */
  DETACHED_FAILED_SHARE("detached failed share", Unit.SHARE, Better.LOWER),
  DETACHED_CANCELLED_SHARE("detached cancelled share", Unit.SHARE, Better.LOWER),
  /** The age of the oldest cached value that was served. */
  STALENESS("staleness", Unit.MILLIS, Better.LOWER),
  BACKEND_PEAK_OVER_MEAN("backend peak over mean", Unit.RATIO, Better.LOWER),
  /**
   * The longest time from the end of a surge or fault until requests fare as they did before the
   * first.
   */
  RECOVERY("recovery time", "recovery", Unit.SECONDS, Better.LOWER),
  /** Backend calls for each request that was due, so the retries of clients count too. */
  CALLS_PER_REQUEST("calls per request", Unit.NUMBER, Better.LOWER),
  THREAD_WAIT("wait for a thread", Unit.MILLIS, Better.LOWER),
  CONNECTION_WAIT("wait for a connection", Unit.MILLIS, Better.LOWER),
  LIMIT_WAIT("wait for a limit or lock", Unit.MILLIS, Better.LOWER),
  BACKEND_WAIT("wait for the backend", Unit.MILLIS, Better.LOWER),
  PAUSE_TIME("time in pauses", Unit.MILLIS, Better.LOWER),
  /** By the clock, so it includes time for which the request was ready to run and had no CPU. */
  RUNNING_TIME("time on CPU", Unit.MILLIS, Better.LOWER),
  /** Of the 100 ms periods in which it ran, those in which it used up its CPU quota. */
  THROTTLED_SHARE("share of periods throttled", "throttled", Unit.SHARE, Better.LOWER),
  /** The most that was charged against its memory limit, less file pages not in use. */
  POD_MEMORY("pod memory", Unit.MEGABYTES, Better.LOWER),
  /** The size that the heap may grow to. */
  MAX_HEAP("largest heap allowed", Unit.MEGABYTES, Better.NEITHER),
  /** The most threads that .NET's ThreadPool gained in any five seconds, per second. */
  THREAD_GROWTH("pool threads added per second", Unit.NUMBER, Better.NEITHER);

  /** The mean time that a request spends on an activity. */
  public static Figure of(Activity activity) {
    return switch (activity) {
      case THREAD -> THREAD_WAIT;
      case CONNECTION -> CONNECTION_WAIT;
      case LIMIT -> LIMIT_WAIT;
      case BACKEND -> BACKEND_WAIT;
      case PAUSE -> PAUSE_TIME;
      case CPU -> RUNNING_TIME;
    };
  }

  /** What a figure counts, and how that is written. */
  public enum Unit {
    COUNT("", "", "count", ""),
    SHARE("", "%", "share", "%"),
    RATIO("", "×", "ratio", "ratio"),
    RPS("_rps", "/s", "requests/s", "good replies a second"),
    MILLIS("_ms", " ms", "ms", "ms"),
    MEGABYTES("_mb", " MB", "MB", "MB"),
    MICROS_PER_REQUEST("_us_per_request", " µs", "µs", "µs per request"),
    SECONDS("_s", " s", "s", "seconds"),
    /** A count that need not be whole. */
    NUMBER("", "", "number", "number");

    private final String suffix;
    private final String symbol;
    private final String label;
    private final String axis;

    Unit(String suffix, String symbol, String label, String axis) {
      this.suffix = suffix;
      this.symbol = symbol;
      this.label = label;
      this.axis = axis;
    }

    /** What follows a number that has been multiplied by {@link #scale}, with any space between. */
    public String symbol() {
      return symbol;
    }

    /** From a stored value to the one that people read: a share is read as a percentage. */
    public double scale() {
      return this == SHARE ? 100 : 1;
    }

    /** How long one of it is, for a unit whose bounds are written as durations. */
    public Optional<Duration> asDuration() {
      return this == MILLIS
          ? Optional.of(Duration.ofMillis(1))
          : Optional.of(Duration.ofSeconds(1)).filter(_ -> this == SECONDS);
    }

    /** The name of the unit of stored values. */
    public String label() {
      return label;
    }
  }

  /** The direction in which a figure improves. */
  public enum Better {
    HIGHER,
    LOWER,
    NEITHER
  }

  private enum Kind {
    TALLY,
    LATENCY,
    OTHER
  }

  private final String label;
  private final String shortLabel;
  private final Unit unit;
  private final Better better;
  private final Kind kind;
  private final @Nullable Double percentile;

  Figure(String label, Unit unit, Better better) {
    this(label, unit, better, Kind.OTHER);
  }

  Figure(String label, Unit unit, Better better, Kind kind) {
    this(label, label, unit, better, kind, null);
  }

  Figure(String label, String shortLabel, Unit unit, Better better) {
    this(label, shortLabel, unit, better, Kind.OTHER, null);
  }

  Figure(String label, String shortLabel, double percentile) {
    this(label, shortLabel, Unit.MILLIS, Better.LOWER, Kind.LATENCY, percentile);
  }

  Figure(
      String label,
      String shortLabel,
      Unit unit,
      Better better,
      Kind kind,
      @Nullable Double percentile) {
    this.label = label;
    this.shortLabel = shortLabel;
    this.unit = unit;
    this.better = better;
    this.kind = kind;
    this.percentile = percentile;
  }

  public Unit unit() {
    return unit;
  }

  public Better better() {
    return better;
  }

  /** Whether it is of the latency distribution, which failures and overload distort. */
  public boolean isLatency() {
    return kind == Kind.LATENCY;
  }

  /** Whether it is a count of requests, which is summed over trials. */
  public boolean isTally() {
    return kind == Kind.TALLY;
  }

  /** The percentile of latency that it is, with the maximum as the 100th. */
  public OptionalDouble percentile() {
    return percentile == null ? OptionalDouble.empty() : OptionalDouble.of(percentile);
  }

  /** Whether it is a percentile short of the maximum, and so needs samples beyond it. */
  public boolean isPercentile() {
    return percentile != null && percentile < 100;
  }

  /** The name in {@code expect:}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String column() {
    return key() + unit.suffix;
  }

  /** Its name inside a sentence. */
  public String label() {
    return label;
  }

  /** Its name where there is little room. */
  public String shortLabel() {
    return shortLabel;
  }

  /** Over a table's column. */
  public String heading() {
    return isPercentile() ? shortLabel : capitalised(label);
  }

  /** Over a narrow table's column. */
  public String shortHeading() {
    return isPercentile() ? shortLabel : capitalised(shortLabel);
  }

  /** Over a chart. Only the median's label says that it is a latency. */
  public String title() {
    return isPercentile() && this != P50 ? label + " latency" : capitalised(label);
  }

  /** Beside a chart's axis, whose values are multiplied by {@link Unit#scale}. */
  public String axis() {
    return unit == Unit.COUNT || unit == Unit.NUMBER ? label : unit.axis;
  }

  private static String capitalised(String text) {
    return Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }
}

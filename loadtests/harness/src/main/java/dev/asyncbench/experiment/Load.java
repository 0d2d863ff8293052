package dev.asyncbench.experiment;

import dev.asyncbench.role.Clients;
import dev.asyncbench.role.LoadOrder;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The load that every service gets.
 *
 * @param levels requests a second or users, ascending
 * @param arrivals applies to an open loop
 * @param think applies to a closed loop
 * @param duration the measured window at each level
 * @param warmup a fixed warm-up time; null to warm up until the service has settled
 * @param slow the latency past which a request counts as slow; null to count none
 */
public record Load(
    Unit unit,
    List<Double> levels,
    LoadOrder.Arrivals arrivals,
    Duration think,
    Duration duration,
    Duration timeout,
    @Nullable Duration warmup,
    @Nullable Duration slow,
    Variation variation,
    Start start,
    Clients clients) {

  /** A steady load from plain clients, on a warm service. */
  public Load(
      Unit unit,
      List<Double> levels,
      LoadOrder.Arrivals arrivals,
      Duration think,
      Duration duration,
      Duration timeout,
      @Nullable Duration warmup,
      @Nullable Duration slow) {
    this(
        unit,
        levels,
        arrivals,
        think,
        duration,
        timeout,
        warmup,
        slow,
        Variation.none(),
        Start.WARM,
        Clients.PLAIN);
  }

  /** The state in which a service meets each window. */
  public enum Start {
    WARM,
    /** Just started, with no warm-up and no lead-in. */
    COLD
  }

  /** What a level counts. */
  public enum Unit {
    RPS,
    USERS;

    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public LoadShape shape(double level) {
    return switch (unit) {
      case RPS -> new LoadShape.Rate(level, arrivals, variation.curve());
      case USERS -> new LoadShape.Users(level, think, variation.curve());
    };
  }

  /** That of each level, ascending. */
  public List<LoadShape> shapes() {
    return levels.stream().map(this::shape).toList();
  }

  /** See {@link LoadShape#openLoop}, which is the same for every level. */
  public boolean openLoop() {
    return unit == Unit.RPS;
  }

  public LoadOrder.Pattern pattern(double level) {
    return shape(level).schedule();
  }

  public boolean cold() {
    return start == Start.COLD;
  }

  /** Whether the load changes inside a window. */
  public boolean varies() {
    return !variation.equals(Variation.none());
  }

  /** Whether users who think hold no connection meanwhile, as real ones would. */
  public boolean hidesIdleConnections() {
    return think.isPositive() && clients.connections() == Clients.Connections.SHARED;
  }

  Load with(Duration window, LoadOrder.Arrivals spacing) {
    return new Load(
        unit, levels, spacing, think, window, timeout, warmup, slow, variation, start, clients);
  }

  public double highest() {
    return levels.getLast();
  }
}

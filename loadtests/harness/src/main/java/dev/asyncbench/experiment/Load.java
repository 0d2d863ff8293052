package dev.asyncbench.experiment;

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
    @Nullable Duration slow) {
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
      case RPS -> new LoadShape.Rate(level, arrivals);
      case USERS -> new LoadShape.Users(level, think);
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

  public double highest() {
    return levels.getLast();
  }
}

package dev.asyncbench.experiment;

import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a service must do.
 *
 * @param at the level
 * @param route the route whose p99 counts, or {@code all}
 * @param statedFailures the share of requests that may fail; null if the user named none
 * @param recovery how soon it must recover from the surges and faults, which until then do not
 *     count towards p99 and failures; null if they do
 */
public record ServiceGoal(
    double at,
    Duration p99,
    String route,
    @Nullable Double statedFailures,
    @Nullable Duration recovery) {
  public double maxFailures() {
    return Objects.requireNonNullElse(statedFailures, Expectation.DEFAULT_MAX_FAILURES);
  }

  public double p99Millis() {
    return p99.toNanos() / 1e6;
  }

  /**
   * For how long from the window's start its requests count. One that is due later could run into
   * the first event, though it is within the goal.
   */
  public double secondsJudged(Experiment experiment) {
    return recovery == null
        ? experiment.load().duration().toNanos() / 1e9
        : Math.max(0, Event.in(experiment).getFirst().start() - p99Millis() / 1e3);
  }
}

package dev.asyncbench.experiment;

import dev.asyncbench.role.LoadOrder;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;

/** The load of one level: when its requests are due, and all that follows from that. */
public sealed interface LoadShape {
  /** The number that names the level in files and reports. */
  double level();

  /** The most that it asks for at any moment, in the level's unit. */
  default double peak() {
    return level();
  }

  /** Such as "600 requests a second". */
  String label();

  /** The same shape at another level. */
  LoadShape at(double level);

  /** What the generator is told to send. */
  LoadOrder.Pattern schedule();

  /**
   * Whether requests come whatever the service does. Only then can it be overloaded: users in a
   * closed loop slow down with it.
   */
  boolean openLoop();

  /**
   * Requests a second at the peak, if the service keeps up; empty where that cannot be known.
   *
   * @param requestSeconds the mean time of a request, if it is known
   */
  OptionalDouble peakRate(OptionalDouble requestSeconds);

  /** How long the load must run, unmeasured, for the service to fill. */
  Duration leadIn(Response response);

  /** The parts of the level in which the load does not change, in order. */
  default List<Span> steadyParts() {
    return List.of(new Span(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
  }

  /** In seconds from the start of the window, so negative in the lead-in. */
  record Span(double from, double to) {}

  /**
   * What is known of how a service answers.
   *
   * @param typical the time of a request that meets no queue
   * @param slowest the longest that an earlier level's requests took; zero if none was too long
   * @param ceiling the most requests a second that it can answer; infinite if that is not known
   */
  record Response(Duration typical, Duration slowest, double ceiling, Duration timeout) {}

  /** A constant rate, in requests a second. */
  record Rate(double level, LoadOrder.Arrivals arrivals) implements LoadShape {
    @Override
    public String label() {
      return counted(level, "request") + " a second";
    }

    @Override
    public LoadShape at(double other) {
      return new Rate(other, arrivals);
    }

    @Override
    public LoadOrder.Pattern schedule() {
      return new LoadOrder.Open(level, arrivals);
    }

    @Override
    public boolean openLoop() {
      return true;
    }

    @Override
    public OptionalDouble peakRate(OptionalDouble requestSeconds) {
      return OptionalDouble.of(peak());
    }

    @Override
    public Duration leadIn(Response response) {
      return toFill(response.typical(), response.slowest());
    }
  }

  /** A constant number of users, each of whom thinks between a reply and the next request. */
  record Users(double level, Duration think) implements LoadShape {
    @Override
    public String label() {
      return counted(level, "user");
    }

    @Override
    public LoadShape at(double other) {
      return new Users(other, think);
    }

    @Override
    public LoadOrder.Pattern schedule() {
      return new LoadOrder.Closed((int) level, think);
    }

    @Override
    public boolean openLoop() {
      return false;
    }

    @Override
    public OptionalDouble peakRate(OptionalDouble requestSeconds) {
      return requestSeconds.stream()
          .map(seconds -> seconds + think.toNanos() / 1e9)
          .filter(cycle -> cycle > 0)
          .map(cycle -> peak() / cycle)
          .findFirst();
    }

    /** Users must also spread out over their cycle, which past the ceiling is mostly queueing. */
    @Override
    public Duration leadIn(Response response) {
      Duration everyUserServed = Duration.ofNanos((long) (level / response.ceiling() * 1e9));
      Duration queued = Collections.min(List.of(everyUserServed, response.timeout()));
      return toFill(
          Collections.max(List.of(response.typical().plus(think), queued)),
          response.slowest().multipliedBy(2));
    }
  }

  /** Twice a cycle, a quarter more than the slowest reply, and at least a second. */
  private static Duration toFill(Duration cycle, Duration slowest) {
    return Collections.max(
        List.of(cycle.multipliedBy(2), slowest.plus(slowest.dividedBy(4)), Duration.ofSeconds(1)));
  }

  private static String counted(double count, String noun) {
    return BigDecimal.valueOf(count).stripTrailingZeros().toPlainString()
        + " "
        + noun
        + (count == 1 ? "" : "s");
  }
}

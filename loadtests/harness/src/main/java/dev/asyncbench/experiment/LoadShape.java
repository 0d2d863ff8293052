package dev.asyncbench.experiment;

import dev.asyncbench.role.LoadCurve;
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
    return level() * curve().peak();
  }

  /** What the level is multiplied by, through the window. */
  LoadCurve curve();

  /** The same kind of load, held at one level. */
  LoadShape steadyAt(double level);

  /** Such as "600 requests a second". */
  String label();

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

  /** The part of the level after the load's last change. It is empty if that ends the window. */
  default Span lastSteadyPart() {
    return new Span(curve().lastChange(), Double.POSITIVE_INFINITY);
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

  /** A rate, in requests a second. */
  record Rate(double level, LoadOrder.Arrivals arrivals, LoadCurve curve) implements LoadShape {
    public Rate(double level, LoadOrder.Arrivals arrivals) {
      this(level, arrivals, LoadCurve.FLAT);
    }

    @Override
    public String label() {
      return counted(level, "request") + " a second";
    }

    @Override
    public LoadShape steadyAt(double other) {
      return new Rate(other, arrivals);
    }

    @Override
    public LoadOrder.Pattern schedule() {
      return new LoadOrder.Open(level, arrivals, curve);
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

  /** A number of users, each of whom thinks between a reply and the next request. */
  record Users(double level, Duration think, LoadCurve curve) implements LoadShape {
    public Users(double level, Duration think) {
      this(level, think, LoadCurve.FLAT);
    }

    @Override
    public String label() {
      return counted(level, "user");
    }

    @Override
    public LoadShape steadyAt(double other) {
      return new Users(other, think);
    }

    @Override
    public LoadOrder.Pattern schedule() {
      return new LoadOrder.Closed((int) level, think, curve);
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

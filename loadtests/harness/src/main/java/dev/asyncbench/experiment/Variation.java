package dev.asyncbench.experiment;

import dev.asyncbench.role.LoadCurve;
import dev.asyncbench.traffic.Traffic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** How the load changes inside each window. */
public sealed interface Variation {
  static Variation none() {
    return new Surges(List.of());
  }

  LoadCurve curve();

  default List<Surge> surges() {
    return List.of();
  }

  /**
   * A spell in which the level is multiplied.
   *
   * @param from when it starts, counted from the start of the window
   * @param ramp how long the load takes to rise, and to fall again; both are inside {@code lasting}
   */
  record Surge(Duration from, Duration lasting, double times, Duration ramp) {
    public Duration until() {
      return from.plus(lasting);
    }
  }

  /** The level itself, but for these surges, which are in order of time and do not overlap. */
  record Surges(List<Surge> surges) implements Variation {
    @Override
    public LoadCurve curve() {
      List<LoadCurve.Point> points = new ArrayList<>(LoadCurve.FLAT.points());
      for (Surge surge : surges) {
        points.add(point(surge.from, 1));
        points.add(point(surge.from.plus(surge.ramp), surge.times));
        points.add(point(surge.until().minus(surge.ramp), surge.times));
        points.add(point(surge.until(), 1));
      }
      return new LoadCurve(List.copyOf(points));
    }

    private static LoadCurve.Point point(Duration time, double factor) {
      return new LoadCurve.Point(time.toNanos() / 1e9, factor);
    }
  }

  /** Recorded traffic, played so many times as fast, and scaled so that its peak is the level. */
  record Replay(Traffic traffic, double speed) implements Variation {
    @Override
    public LoadCurve curve() {
      double peak = traffic.peak().rate();
      return new LoadCurve(
          traffic.samples().stream()
              .map(each -> new LoadCurve.Point(each.seconds() / speed, each.rate() / peak))
              .toList());
    }

    /** To the millisecond. */
    public Duration length() {
      return Duration.ofMillis(Math.round(traffic.seconds() / speed * 1e3));
    }
  }
}

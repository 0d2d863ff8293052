package dev.asyncbench.service.front;

import dev.asyncbench.metrics.Activity;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.service.steps.Stopwatch;
import io.micrometer.core.instrument.Counter;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where one route's requests spent their time, and how many calls they sent. A request that was
 * read before a window opened adds nothing after that, so the counters' growth from then on is of
 * the window's own requests. Any thread may call it.
 */
final class RouteMeters {
  private record Total(Activity activity, Counter seconds) {}

  private final List<Total> totals;
  private final Counter requests;
  private final Counter calls;
  private volatile long windowOpenedAt = System.nanoTime();

  RouteMeters(String route, Telemetry telemetry) {
    totals =
        Stream.of(Activity.values())
            .map(
                activity ->
                    new Total(
                        activity,
                        Counter.builder(Meters.REQUEST_TIME)
                            .baseUnit("seconds")
                            .tags("activity", activity.key(), "route", route)
                            .register(telemetry.registry())))
            .toList();
    requests = telemetry.registry().counter(Meters.ROUTE_REQUESTS, "route", route);
    calls = telemetry.registry().counter(Meters.ROUTE_CALLS, "route", route);
    telemetry.whenWindowOpens(() -> windowOpenedAt = System.nanoTime());
  }

  Stopwatch start(long readAt) {
    return new Stopwatch(
        () -> {
          if (counts(readAt)) {
            calls.increment();
          }
        });
  }

  void stop(Stopwatch stopwatch, long readAt) {
    if (!counts(readAt)) {
      return;
    }
    stopwatch.switchTo(Activity.CPU);
    requests.increment();
    for (Total total : totals) {
      total.seconds.increment(stopwatch.nanosOf(total.activity) / 1e9);
    }
  }

  private boolean counts(long readAt) {
    return readAt - windowOpenedAt >= 0;
  }
}

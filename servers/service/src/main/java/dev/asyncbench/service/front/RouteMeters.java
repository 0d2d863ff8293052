package dev.asyncbench.service.front;

import dev.asyncbench.metrics.Activity;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.service.steps.Stopwatch;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import org.jspecify.annotations.Nullable;

/**
 * Where one route's requests spent their time, and how many calls they sent. A request that was
 * read before a window opened adds nothing after that, so the counters' growth from then on is of
 * the window's own requests. Any thread may call it.
 */
final class RouteMeters {
  // Plain fields under one lock: a counter for each would cost a request several cache misses.
  private final long[] nanos = new long[Activity.values().length];
  private long requests;
  private long calls;
  private long windowOpenedAt = System.nanoTime();

  /**
   * Shown until the window's opening has been read. That takes time, and what the window's first
   * requests added meanwhile would be subtracted from the window.
   */
  private @Nullable Totals atOpening;

  @SuppressWarnings("ArrayRecordComponent")
  private record Totals(long requests, long calls, long[] nanos) {}

  RouteMeters(String route, Telemetry telemetry) {
    MeterRegistry registry = telemetry.registry();
    for (Activity activity : Activity.values()) {
      FunctionCounter.builder(Meters.REQUEST_TIME, this, meters -> meters.seconds(activity))
          .baseUnit("seconds")
          .tags("activity", activity.key(), "route", route)
          .register(registry);
    }
    FunctionCounter.builder(Meters.ROUTE_REQUESTS, this, RouteMeters::requests)
        .tag("route", route)
        .register(registry);
    FunctionCounter.builder(Meters.ROUTE_CALLS, this, RouteMeters::calls)
        .tag("route", route)
        .register(registry);
    telemetry.whenWindowOpens(this::openWindow, this::showLiveTotals);
  }

  Stopwatch start(long readAt) {
    return new Stopwatch(() -> countCall(readAt), readAt);
  }

  synchronized void stop(Stopwatch stopwatch, long readAt) {
    if (readAt - windowOpenedAt >= 0) {
      requests++;
      stopwatch.stopAndAddTo(nanos);
    }
  }

  private synchronized void countCall(long readAt) {
    calls += readAt - windowOpenedAt >= 0 ? 1 : 0;
  }

  private synchronized void openWindow() {
    windowOpenedAt = System.nanoTime();
    atOpening = new Totals(requests, calls, nanos.clone());
  }

  private synchronized void showLiveTotals() {
    atOpening = null;
  }

  private synchronized Totals shown() {
    return atOpening != null ? atOpening : new Totals(requests, calls, nanos);
  }

  @SuppressWarnings("EnumOrdinal")
  private synchronized double seconds(Activity activity) {
    return shown().nanos()[activity.ordinal()] / 1e9;
  }

  private synchronized double requests() {
    return (double) shown().requests();
  }

  private synchronized double calls() {
    return (double) shown().calls();
  }
}

package dev.asyncbench.generator;

import dev.asyncbench.role.Failure;
import dev.asyncbench.role.Flow;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/**
 * Accounts for every request of one load order, in memory that hardly grows with the order's
 * length. One thread uses it. Times are nanoseconds from the start of the measured window.
 */
final class Recorder {
  private static final long SHORTEST_SLICE = Duration.ofMillis(250).toNanos();
  private static final int MOST_SLICES = 60;
  private static final int LONGEST_EXAMPLE = 200;

  private final ClientMeters meters;
  private final long window;
  private final long sliceLength;
  private final int leadInSlices;
  private final List<RouteTally> routes;
  private final List<SliceTally> slices;
  private final Histogram lateness = new Histogram(2);
  private final Map<Failure, Long> failures = new EnumMap<>(Failure.class);
  private final Map<Failure, String> examples = new EnumMap<>(Failure.class);
  private final Histogram loopLag = new Histogram(2);
  private final TimelineRecorder timeline;
  private long sent;
  private long resent;

  Recorder(LoadOrder order, ClientMeters meters) {
    this.meters = meters;
    timeline = new TimelineRecorder(order);
    window = order.window().toNanos();
    // A multiple of four, since the checks compare the window's quarters.
    int windowSlices = 4 * Math.clamp(window / SHORTEST_SLICE / 4, 1, MOST_SLICES / 4);
    sliceLength = Math.ceilDiv(window, windowSlices);
    leadInSlices = (int) Math.min(Math.ceilDiv(order.leadIn().toNanos(), sliceLength), MOST_SLICES);
    slices = Stream.generate(SliceTally::new).limit(leadInSlices + windowSlices).toList();
    routes =
        order.targets().stream()
            .map(target -> new RouteTally(target.route().name(), slices.size()))
            .toList();
  }

  void sent(int route, long due, long now) {
    sent++;
    timeline.sent(route, due);
    meters.sent(now - due);
    sliceOf(due).due++;
    if (inWindow(due)) {
      lateness.recordValue(Math.max(0, now - due));
    }
  }

  /** A request that was counted as sent went out a second time. */
  void resent(int route, long due) {
    resent++;
    if (inWindow(due)) {
      routes.get(route).resent++;
    }
  }

  /** A try failed, and its client will make another. */
  void retrying(int route, long due, Failure cause, String message) {
    sent++;
    countFailedTry(cause, message);
    meters.retried();
    if (inWindow(due)) {
      routes.get(route).retries++;
    }
  }

  void lagged(long nanos) {
    loopLag.recordValue(nanos);
  }

  /** A reply had a status other than the expected one. */
  void rejected(int route, long due, long now, int status) {
    failed(route, due, now, Failure.STATUS, "status " + status);
    if (inWindow(due)) {
      routes.get(route).statuses.merge(status, 1L, Long::sum);
    }
  }

  void succeeded(int route, long due, long now) {
    RouteTally tally = ended(route, due, now);
    time(route, due, now);
    timeline.ended(route, due, now, true);
    meters.succeeded();
    if (inWindow(due)) {
      tally.ok++;
    }
    if (inWindow(now)) {
      tally.okInWindow++;
    }
  }

  void failed(int route, long due, long now, Failure cause, String message) {
    RouteTally tally = ended(route, due, now);
    if (cause == Failure.TIMEOUT) {
      time(route, due, now);
    }
    timeline.ended(route, due, now, false);
    meters.failed(cause);
    sliceOf(due).failed++;
    countFailedTry(cause, message);
    if (inWindow(due)) {
      tally.failures.merge(cause, 1L, Long::sum);
    }
  }

  LoadResult result() {
    List<LoadResult.Slice> coarse =
        IntStream.range(0, slices.size())
            .mapToObj(
                index -> slices.get(index).result((index - leadInSlices) * (sliceLength / 1e9)))
            .toList();
    return new LoadResult(
        routes.stream().map(RouteTally::result).toList(),
        lateness,
        coarse,
        sent,
        failures,
        examples,
        resent,
        loopLag,
        timeline.result());
  }

  private void countFailedTry(Failure cause, String message) {
    failures.merge(cause, 1L, Long::sum);
    examples.computeIfAbsent(
        cause, _ -> message.substring(0, Math.min(message.length(), LONGEST_EXAMPLE)));
  }

  private RouteTally ended(int route, long due, long now) {
    RouteTally tally = routes.get(route);
    tally.add(indexOf(due), new Flow(1, 0, (now - due) / 1e6));
    if (now < window) {
      tally.add(indexOf(now), new Flow(0, 1, 0));
    }
    if (inWindow(now)) {
      tally.endedInWindow++;
    }
    return tally;
  }

  private void time(int route, long due, long now) {
    timeline.timed(route, due, now);
    meters.timed(now - due);
    sliceOf(due).micros.recordValue((now - due) / 1000);
    if (inWindow(due)) {
      routes.get(route).latency.recordValue(now - due);
    }
  }

  private boolean inWindow(long time) {
    return time >= 0 && time < window;
  }

  private SliceTally sliceOf(long due) {
    return slices.get(indexOf(due));
  }

  private int indexOf(long time) {
    return Math.clamp(Math.floorDiv(time, sliceLength) + leadInSlices, 0, slices.size() - 1);
  }

  private static final class RouteTally {
    final String name;
    final Histogram latency = new Histogram(3);
    final Map<Failure, Long> failures = new EnumMap<>(Failure.class);
    final Map<Integer, Long> statuses = new TreeMap<>();
    final Flow[] flow;
    long resent;
    long retries;
    long ok;
    long okInWindow;
    long endedInWindow;

    RouteTally(String name, int slices) {
      flow = new Flow[slices];
      Arrays.fill(flow, Flow.NONE);
      this.name = name;
    }

    void add(int slice, Flow more) {
      flow[slice] = flow[slice].plus(more);
    }

    LoadResult.RouteResult result() {
      long failed = failures.values().stream().mapToLong(Long::longValue).sum();
      return new LoadResult.RouteResult(
          name,
          ok + failed,
          ok,
          failures,
          okInWindow,
          endedInWindow,
          latency,
          resent,
          statuses,
          List.of(flow),
          retries);
    }
  }

  private static final class SliceTally {
    final Histogram micros = new Histogram(2);
    long due;
    long failed;

    LoadResult.Slice result(double seconds) {
      if (micros.getTotalCount() == 0) {
        return new LoadResult.Slice(seconds, due, failed, null, null);
      }
      return new LoadResult.Slice(
          seconds, due, failed, micros.getValueAtPercentile(50) / 1e3, micros.getMaxValue() / 1e3);
    }
  }
}

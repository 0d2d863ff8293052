package dev.asyncbench.validity;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.Flow;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.role.Timeline;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.validity.SimulatedQueue.Sent;
import dev.asyncbench.workload.Route;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** What the harness would store of simulated requests. */
final class SimulatedLevel {
  private static final double SLICE = 0.25;
  private static final double BEAT = 0.01;

  private final Scenario scenario;
  private final List<Sent> requests;
  private final double leadIn;
  private final int leadInSlices;
  private final int slices;

  SimulatedLevel(Scenario scenario, double leadIn, List<Sent> requests) {
    this.scenario = scenario;
    this.requests = requests;
    this.leadIn = leadIn;
    leadInSlices = (int) Math.ceil(leadIn / SLICE);
    slices = leadInSlices + (int) (scenario.window / SLICE);
  }

  /** As the runner would: it knows no latency of a user's service until a level shows it. */
  static LevelData measure(Scenario scenario, long seed) {
    boolean known = scenario.kind == Scenario.Kind.POOL || scenario.kind == Scenario.Kind.ASYNC;
    LevelData first = of(scenario, known ? Math.max(1, 2 * scenario.meanTime) : 1, seed);
    Experiment experiment = scenario.experiment();
    return Validity.latencyPastLeadIn(experiment, experiment.baseline(), first)
        .map(
            latency -> of(scenario, latency.toNanos() / 1e9 * (scenario.closed ? 2.5 : 1.25), seed))
        .orElse(first);
  }

  static LevelData of(Scenario scenario, double leadIn, long seed) {
    return new SimulatedLevel(scenario, leadIn, SimulatedQueue.play(scenario, true, leadIn, seed))
        .data();
  }

  LevelData data() {
    var lateness = new Histogram(2);
    requests.stream()
        .filter(each -> each.due() >= 0)
        .forEach(each -> lateness.recordValue(nanos(each.sent() - each.due())));
    var client =
        new LoadResult(
            scenario.experiment().baseline().routes().stream()
                .map(Route::name)
                .map(this::route)
                .toList(),
            lateness,
            timeline(),
            requests.size(),
            timeouts(requests),
            Map.of(),
            0,
            lag(Scenario.Trouble.GENERATOR_PAUSED),
            Timeline.NONE);
    Histogram lag = lag(Scenario.Trouble.BACKEND_PAUSED);
    Map<String, Double> delays = new HashMap<>();
    Meters.PERCENTILES.forEach(
        (suffix, rank) ->
            delays.put(Meters.BACKEND_LOOP_LAG + suffix, lag.getValueAtPercentile(rank) / 1e9));
    return new LevelData(
        scenario.level(),
        Scenario.time(leadIn),
        Scenario.time(scenario.window),
        client,
        RoleReadings.NONE,
        new RoleReadings(Readings.NONE, Readings.NONE, new Readings(delays), Readings.NONE),
        RoleReadings.NONE,
        Readings.NONE,
        scenario.kind == Scenario.Kind.POOL
            ? IntStream.rangeClosed(0, slices - leadInSlices)
                .mapToObj(index -> tick(index * SLICE))
                .toList()
            : List.of(),
        LevelData.Ending.DRAINED);
  }

  LoadResult.RouteResult route(String name) {
    List<Sent> own = requests.stream().filter(each -> each.route().equals(name)).toList();
    List<Sent> due = own.stream().filter(each -> each.due() >= 0).toList();
    List<Sent> ended =
        own.stream().filter(each -> each.ended() >= 0 && each.ended() < scenario.window).toList();
    var latency = new Histogram(3);
    due.forEach(each -> latency.recordValue(nanos(each.ended() - each.due())));
    var flow = new Flow[slices];
    Arrays.fill(flow, Flow.NONE);
    for (Sent each : own) {
      int slice = sliceOf(each.due());
      flow[slice] = flow[slice].plus(new Flow(1, 0, (each.ended() - each.due()) * 1e3));
      if (each.ended() < scenario.window) {
        flow[sliceOf(each.ended())] = flow[sliceOf(each.ended())].plus(new Flow(0, 1, 0));
      }
    }
    return new LoadResult.RouteResult(
        name,
        due.size(),
        good(due),
        timeouts(due),
        good(ended),
        ended.size(),
        latency,
        0L,
        Map.of(),
        List.of(flow),
        0);
  }

  private List<LoadResult.Slice> timeline() {
    List<List<Sent>> bySlice = Stream.<List<Sent>>generate(ArrayList::new).limit(slices).toList();
    requests.forEach(each -> bySlice.get(sliceOf(each.due())).add(each));
    return IntStream.range(0, slices).mapToObj(index -> slice(index, bySlice.get(index))).toList();
  }

  private LoadResult.Slice slice(int index, List<Sent> due) {
    double[] millis =
        due.stream().mapToDouble(each -> (each.ended() - each.due()) * 1e3).sorted().toArray();
    return new LoadResult.Slice(
        (index - leadInSlices) * SLICE,
        due.size(),
        due.size() - good(due),
        due.isEmpty() ? null : millis[millis.length / 2],
        due.isEmpty() ? null : millis[millis.length - 1]);
  }

  private LevelData.Tick tick(double now) {
    double active =
        (double)
            requests.stream()
                .filter(each -> each.started() <= now && now < each.finished())
                .count();
    return new LevelData.Tick(now, new Readings(Map.of(Meters.POOL_ACTIVE, active)));
  }

  private Histogram lag(Scenario.Trouble pause) {
    var lag = new Histogram(2);
    double last = requests.stream().mapToDouble(Sent::ended).max().orElseThrow();
    for (int beat = 0; beat * BEAT < last; beat++) {
      lag.recordValue(nanos(SimulatedQueue.endOfPause(scenario, pause, beat * BEAT) - beat * BEAT));
    }
    return lag;
  }

  private int sliceOf(double time) {
    return Math.clamp((long) Math.floor(time / SLICE) + leadInSlices, 0, slices - 1);
  }

  private static long good(List<Sent> some) {
    return some.stream().filter(each -> !each.timedOut()).count();
  }

  private static Map<Failure, Long> timeouts(List<Sent> some) {
    long count = some.size() - good(some);
    return count == 0 ? Map.of() : Map.of(Failure.TIMEOUT, count);
  }

  private static long nanos(double seconds) {
    return Math.round(seconds * 1e9);
  }
}

package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/**
 * Simulates one level: random arrivals at a first-come, first-served pool. Times are in seconds.
 */
final class SyntheticLevel {
  private static final double LEAD_IN = 2;
  private static final int SLICES = 20;
  private static final double MEGABYTE = 1 << 20;

  private record Sent(String route, double due, double started, double ended, Failure failure) {
    boolean timed() {
      return failure != Failure.STATUS;
    }
  }

  private final List<Sent> sent = new ArrayList<>();
  private final List<Route> routes;
  private final SyntheticService service;
  private final Duration duration;
  private final double window;
  private final double load;

  SyntheticLevel(
      Experiment experiment,
      SyntheticService service,
      double load,
      double seconds,
      long seed,
      SplittableRandom noise) {
    this.routes = experiment.service(service.name).routes();
    this.service = service;
    this.duration = experiment.load().duration();
    this.window = duration.toNanos() / 1e9;
    this.load = load;
    var random = new SplittableRandom(seed);
    double[] dues =
        DoubleStream.concat(
                random.doubles((long) (load * LEAD_IN), -LEAD_IN, 0),
                random.doubles((long) (load * window), 0, window))
            .sorted()
            .toArray();
    double timeout = experiment.load().timeout().toNanos() / 1e9;
    for (int i = 0; i < dues.length; i++) {
      double due = dues[i];
      String route = routes.get(i % routes.size()).name();
      boolean waits = service.poolSize > 0 && i >= service.poolSize;
      double started =
          waits ? Math.max(due, sent.get(i - service.poolSize).started() + seconds) : due;
      double takes =
          seconds
              * (random.nextDouble() < service.slowShare ? service.slowFactor : 1)
              * (1 + service.coldShare * (1 - due / window));
      double ended = started + takes + 0.0004 * noise.nextExponential();
      double fate = noise.nextDouble();
      if (fate < service.failureShare) {
        sent.add(new Sent(route, due, started, due, Failure.STATUS));
      } else if (fate < service.failureShare + service.timeoutShare || ended > due + timeout) {
        sent.add(new Sent(route, due, started, due + timeout, Failure.TIMEOUT));
      } else {
        sent.add(new Sent(route, due, started, ended, null));
      }
    }
  }

  LevelData data(boolean late, LevelData.Ending ending) {
    var lateness = new Histogram(3);
    lateness.recordValue(late ? 900_000_000 : 300_000);
    List<LoadResult.RouteResult> results =
        routes.stream().map(route -> result(route.name())).toList();
    List<LoadResult.Slice> slices = IntStream.range(0, SLICES).mapToObj(this::slice).toList();
    var client = new LoadResult(results, lateness, slices, sent.size(), failures(sent), Map.of());
    List<LevelData.Tick> timeline =
        IntStream.rangeClosed(0, SLICES).mapToObj(i -> tick(i * window / SLICES)).toList();
    double inFlight =
        timeline.stream()
            .mapToDouble(tick -> tick.readings().get(Meters.IN_FLIGHT).orElseThrow())
            .max()
            .orElseThrow();
    var peaks =
        new Readings(
            Map.of(
                Meters.THREADS_PEAK, threads(inFlight), Meters.IN_FLIGHT + Meters.PEAK, inFlight));
    var readings =
        new RoleReadings(
            counters(-LEAD_IN - 1),
            counters(0),
            counters(window).with(peaks),
            counters(window + 100));
    var census = new Readings(Map.of(Meters.HEAP_LIVE, 20 * MEGABYTE + inFlight * 4096));
    return new LevelData(
        load,
        Duration.ofSeconds((long) LEAD_IN),
        duration,
        client,
        readings,
        RoleReadings.NONE,
        RoleReadings.NONE,
        census,
        timeline,
        ending);
  }

  private LoadResult.RouteResult result(String route) {
    List<Sent> all = sent.stream().filter(each -> each.route().equals(route)).toList();
    List<Sent> due = all.stream().filter(each -> each.due() >= 0).toList();
    List<Sent> ended =
        all.stream().filter(each -> each.ended() >= 0 && each.ended() < window).toList();
    var latency = new Histogram(3);
    due.stream()
        .filter(Sent::timed)
        .forEach(each -> latency.recordValue(Math.round((each.ended() - each.due()) * 1e9)));
    return new LoadResult.RouteResult(
        route, due.size(), good(due), failures(due), good(ended), ended.size(), latency);
  }

  private LoadResult.Slice slice(int index) {
    double from = index * window / SLICES;
    List<Sent> due =
        sent.stream()
            .filter(each -> each.due() >= from && each.due() < from + window / SLICES)
            .toList();
    List<Double> millis =
        due.stream()
            .filter(Sent::timed)
            .map(each -> (each.ended() - each.due()) * 1e3)
            .sorted()
            .toList();
    return new LoadResult.Slice(
        from,
        due.size(),
        due.size() - good(due),
        millis.isEmpty() ? null : millis.get(millis.size() / 2),
        millis.isEmpty() ? null : millis.getLast());
  }

  private LevelData.Tick tick(double now) {
    double inFlight = count(each -> each.due() <= now && now < each.ended());
    return new LevelData.Tick(
        now,
        new Readings(
            Map.of(
                Meters.IN_FLIGHT,
                inFlight,
                Meters.POOL_QUEUED,
                count(each -> each.due() <= now && now < each.started()),
                Meters.THREADS_LIVE,
                threads(inFlight),
                ProcessMeters.THREADS,
                threads(inFlight) + 8,
                ProcessMeters.RESIDENT_BYTES,
                (150 + threads(inFlight) / 4) * MEGABYTE)));
  }

  /** The compiler and the observer add 10 and 5 microseconds to each request. */
  private Readings counters(double now) {
    double answered = count(each -> each.ended() < now);
    return new Readings(
        Map.of(
            Meters.SERVER_REQUESTS,
            answered,
            ProcessMeters.CLOCK,
            now,
            ProcessMeters.CPU_COUNT,
            1.0,
            ProcessMeters.CPU_SECONDS,
            answered * (service.cpuMicros + 15) / 1e6,
            ProcessMeters.COMPILER_CPU_SECONDS,
            answered * 10e-6,
            ProcessMeters.OBSERVER_CPU_SECONDS,
            answered * 5e-6));
  }

  private double threads(double inFlight) {
    return 14 + Math.min(service.poolSize, inFlight);
  }

  private double count(Predicate<Sent> which) {
    return (double) sent.stream().filter(which).count();
  }

  private static long good(List<Sent> requests) {
    return requests.stream().filter(each -> each.failure() == null).count();
  }

  private static Map<Failure, Long> failures(List<Sent> requests) {
    return requests.stream()
        .filter(each -> each.failure() != null)
        .collect(
            Collectors.groupingBy(
                Sent::failure, () -> new EnumMap<>(Failure.class), Collectors.counting()));
  }
}

package dev.asyncbench.simulator;

import dev.asyncbench.experiment.Traits;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.simulator.SimulatedQueue.Sent;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** What the runner would read of a simulated service and its backend. */
final class SimulatedMeters {
  private static final double MEGABYTE = 1 << 20;
  private static final double DRAINED = 1e6;

  private final Window window;
  private final SimulatedService service;
  private final Traits traits;
  private final double[] dues;
  private final double[] starts;
  private final double[] finishes;
  private final double[] ends;

  SimulatedMeters(Window window, List<Sent> requests) {
    this.window = window;
    service = window.service();
    traits = window.declared().traits();
    dues = requests.stream().mapToDouble(Sent::due).sorted().toArray();
    starts = requests.stream().mapToDouble(Sent::started).sorted().toArray();
    finishes = requests.stream().mapToDouble(Sent::finished).sorted().toArray();
    ends = requests.stream().mapToDouble(Sent::ended).sorted().toArray();
  }

  List<LevelData.Tick> ticks() {
    int ticks = Math.clamp((long) (window.seconds() * 4), 1, 120);
    return IntStream.rangeClosed(0, ticks)
        .mapToObj(index -> tick(index * window.seconds() / ticks))
        .toList();
  }

  RoleReadings service(boolean died) {
    if (!traits.restarts()) {
      return RoleReadings.NONE;
    }
    Readings peaks =
        new Readings(
            traits.reportsInFlight()
                ? Map.of(
                    Meters.THREADS_PEAK,
                    threads(peakInFlight()),
                    Meters.IN_FLIGHT + Meters.PEAK,
                    peakInFlight())
                : Map.of());
    Readings last =
        died
            ? new Readings(
                service.killedForMemory ? Map.of(ProcessMeters.POD_MEMORY_KILLS, 1.0) : Map.of())
            : counters(DRAINED);
    return new RoleReadings(
        counters(-window.leadIn() - 1),
        counters(0),
        died ? last : counters(window.seconds()).with(peaks),
        last);
  }

  RoleReadings backend(Histogram lag) {
    Map<String, Double> delays = new HashMap<>();
    Meters.PERCENTILES.forEach(
        (suffix, rank) ->
            delays.put(Meters.BACKEND_LOOP_LAG + suffix, lag.getValueAtPercentile(rank) / 1e9));
    return new RoleReadings(
        calls(-DRAINED),
        calls(0),
        calls(window.seconds()).with(new Readings(delays)),
        calls(DRAINED));
  }

  Readings snapshot() {
    return new Readings(
        traits.reportsInFlight()
            ? Map.of(Meters.HEAP_LIVE, 20 * MEGABYTE + peakInFlight() * 4096)
            : Map.of());
  }

  private LevelData.Tick tick(double now) {
    Map<String, Double> gauges = new HashMap<>(calls(now).values());
    gauges.put(Meters.BACKEND_QUEUED, service.detachedGrowth * (now + window.leadIn()));
    double threads = threads(inFlight(now));
    if (traits.restarts() && now < window.death()) {
      gauges.put(ProcessMeters.THREADS, threads + 8);
      gauges.put(
          ProcessMeters.RESIDENT_BYTES,
          (150 + threads / 4 + service.leakMegabytes * (window.age() + now)) * MEGABYTE);
    }
    if (traits.reportsInFlight()) {
      gauges.put(Meters.IN_FLIGHT, inFlight(now));
      gauges.put(Meters.THREADS_LIVE, threads);
    }
    if (traits.waitHolds() == Traits.Wait.POOL_THREAD) {
      gauges.put(Meters.POOL_QUEUED, by(now, dues) - by(now, starts));
      gauges.put(Meters.POOL_ACTIVE, by(now, starts) - by(now, finishes));
    }
    return new LevelData.Tick(now, new Readings(gauges));
  }

  /** The compiler and the observer add 10 and 5 microseconds to each request. */
  private Readings counters(double now) {
    double answered = by(now, ends);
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

  private Readings calls(double now) {
    return new Readings(Map.of(Meters.BACKEND_CALLS, by(now, starts)));
  }

  private double peakInFlight() {
    return IntStream.rangeClosed(0, 20)
        .mapToDouble(index -> inFlight(index * window.seconds() / 20))
        .max()
        .orElseThrow();
  }

  private double inFlight(double now) {
    return by(now, dues) - by(now, ends);
  }

  private double threads(double inFlight) {
    return 14
        + (traits.waitHolds() == Traits.Wait.POOL_THREAD ? Math.min(service.places, inFlight) : 0);
  }

  /** How many of some sorted times have passed. */
  private static double by(double now, double[] times) {
    int found = Arrays.binarySearch(times, Math.nextUp(now));
    return found < 0 ? -found - 1 : found;
  }
}

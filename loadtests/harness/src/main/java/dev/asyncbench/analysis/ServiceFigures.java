package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Pod;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The figures of a whole service in one trial. A missing reading is carried as NaN, so that
 * whatever is worked out from it is left out too.
 */
public final class ServiceFigures {
  private static final double BYTES_PER_MEGABYTE = 1 << 20;
  private static final double PAGE_MEGABYTES = 4096 / BYTES_PER_MEGABYTE;
  private static final double HALF_A_COUNT = 0.5;
  private static final double GROWTH_SECONDS = 5;

  /** The kernel reports CPU time in hundredths of a second. */
  private static final double CPU_TICK_SECONDS = 0.01;

  /** A spread keeps two significant digits. */
  private static final double SPREAD_STEP = 0.01;

  private final Service service;
  private final boolean fromOs;
  private final LevelData level;
  private final TrialValues into;

  private ServiceFigures(Experiment experiment, Observation observation, TrialValues into) {
    this.service = experiment.service(observation.trial().service());
    this.fromOs = comeFromOs(experiment);
    this.level = observation.level();
    this.into = into;
  }

  /** A user's program has only the OS's threads and CPU, so then every service is given those. */
  public static boolean comeFromOs(Experiment experiment) {
    return experiment.services().stream().anyMatch(each -> each.traits().seenOnlyByOs());
  }

  /** The sampled gauge by which an experiment's services' threads are compared. */
  public static String threadsGauge(Experiment experiment) {
    return comeFromOs(experiment) ? ProcessMeters.THREADS : Meters.THREADS_LIVE;
  }

  static void read(Experiment experiment, Observation observation, TrialValues into) {
    var figures = new ServiceFigures(experiment, observation, into);
    figures.readThreads();
    figures.readMemory();
    figures.readCpu(observation.assessment().cpuWithheld());
    figures.readWorkload();
    figures.readPod();
  }

  private void readThreads() {
    into.put(Figure.THREADS_PEAK, threadsPeak(), HALF_A_COUNT);
    double retired = level.service().closed().get(Meters.THREADS_RETIRED).orElse(0);
    into.put(Figure.THREADS_STARTED, closed(Meters.THREADS_STARTED) - retired, HALF_A_COUNT);
    into.put(Figure.IN_FLIGHT_PEAK, closed(Meters.IN_FLIGHT + Meters.PEAK), HALF_A_COUNT);
    into.put(Figure.THREAD_GROWTH, steepestPoolGrowth(), HALF_A_COUNT / GROWTH_SECONDS);
  }

  private double steepestPoolGrowth() {
    var ticks = new TreeMap<Double, Readings>();
    level.timeline().forEach(tick -> ticks.put(tick.seconds(), tick.readings()));
    return value(
        level.timeline().stream()
            .flatMapToDouble(
                from ->
                    Stream.ofNullable(ticks.ceilingEntry(from.seconds() + GROWTH_SECONDS))
                        .flatMapToDouble(
                            to ->
                                to.getValue().since(from.readings(), Meters.POOL_SIZE).stream()
                                    .map(
                                        added ->
                                            Math.max(0, added) / (to.getKey() - from.seconds()))))
            .max());
  }

  private double threadsPeak() {
    if (fromOs) {
      return value(level.sampled(ProcessMeters.THREADS).max());
    }
    // Nothing resets the peak of a service that was already running, so it is not the window's.
    return service.traits().restarts()
        ? closed(Meters.THREADS_PEAK)
        : value(level.sampled(Meters.THREADS_LIVE).max());
  }

  private void readMemory() {
    putBytes(Figure.RSS, level.sampled(ProcessMeters.RESIDENT_BYTES).max());
    if (service.pod().collectsOnRequest()) {
      putBytes(Figure.LIVE_HEAP, level.census().get(Meters.HEAP_LIVE));
    }
    putBytes(Figure.STACKS, level.census().get(ProcessMeters.STACK_BYTES));
    putBytes(Figure.DIRECT, level.census().get(Meters.DIRECT_MEMORY));
  }

  private void readCpu(boolean withheld) {
    RoleReadings readings = level.service();
    double requests =
        service.traits().reportsInFlight()
            ? value(readings.inWindow(Meters.SERVER_REQUESTS))
            : (double) level.client().total().endedInWindow();
    double microsEach = 1e6 / requests;
    double resolution = CPU_TICK_SECONDS * microsEach;
    OptionalDouble compiler = readings.inWindow(ProcessMeters.COMPILER_CPU_SECONDS);
    into.put(Figure.COMPILER_CPU, value(compiler) * microsEach, resolution);
    if (!withheld) {
      double seconds =
          value(readings.inWindow(ProcessMeters.CPU_SECONDS))
              - readings.inWindow(ProcessMeters.OBSERVER_CPU_SECONDS).orElse(0)
              - (fromOs ? 0 : compiler.orElse(0));
      into.put(Figure.CPU, seconds * microsEach, resolution);
    }
  }

  private void readWorkload() {
    RoleReadings readings = level.service();
    double failed = readings.inLevel(Meters.DETACHED_FAILED).orElse(0);
    double cancelled = readings.inLevel(Meters.DETACHED_CANCELLED).orElse(0);
    long ended = Math.round(readings.inLevel(Meters.DETACHED_OK).orElse(0) + failed + cancelled);
    into.putShare(Figure.DETACHED_FAILED_SHARE, failed, ended, false);
    into.putShare(Figure.DETACHED_CANCELLED_SHARE, cancelled, ended, false);

    double staleness = closed(Meters.STALENESS + Meters.PEAK) * 1e3;
    into.put(Figure.STALENESS, staleness, staleness * SPREAD_STEP);

    Readings backend = level.backend().closed();
    double mean = value(backend.get(Meters.BACKEND_IN_FLIGHT + Meters.MEAN));
    double peak = value(backend.get(Meters.BACKEND_IN_FLIGHT + Meters.PEAK));
    into.put(Figure.BACKEND_PEAK_OVER_MEAN, peak / mean, HALF_A_COUNT / mean);
  }

  private void readPod() {
    RoleReadings readings = level.service();
    into.putShare(
        Figure.THROTTLED_SHARE,
        value(readings.inWindow(ProcessMeters.POD_THROTTLED_PERIODS)),
        Math.round(readings.inWindow(ProcessMeters.POD_PERIODS).orElse(0)),
        false);
    // The last sample before a kill can be far below the limit, and those after it are of nothing.
    if (level.ending() != LevelData.Ending.CRASHED) {
      putBytes(Figure.POD_MEMORY, level.sampled(ProcessMeters.POD_MEMORY_BYTES).max());
    }
    if (!service.pod().equals(Pod.NONE)) {
      putBytes(Figure.MAX_HEAP, readings.before().get(Meters.HEAP_MAX));
    }
  }

  private void putBytes(Figure figure, OptionalDouble bytes) {
    into.put(figure, value(bytes) / BYTES_PER_MEGABYTE, PAGE_MEGABYTES);
  }

  private double closed(String meter) {
    return value(level.service().closed().get(meter));
  }

  private static double value(OptionalDouble reading) {
    return reading.orElse(Double.NaN);
  }
}

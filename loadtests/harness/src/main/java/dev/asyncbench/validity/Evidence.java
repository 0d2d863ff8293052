package dev.asyncbench.validity;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Backend;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One level's raw data, with the quantities that several checks need.
 *
 * @param warmup that of its trial; null while the trial is still under way
 * @param steady the last part of the level in which the load did not change. Only there does a
 *     queue that grows show overload, and not a rise in the load.
 */
record Evidence(
    Experiment experiment,
    Service service,
    LevelData level,
    LoadResult.RouteResult total,
    Trial.@Nullable Warmup warmup,
    LoadShape.Span steady) {

  static Evidence of(
      Experiment experiment, Service service, LevelData level, Trial.@Nullable Warmup warmup) {
    LoadShape.Span steady = experiment.load().shape(level.load()).lastSteadyPart();
    return new Evidence(experiment, service, level, level.client().total(), warmup, steady);
  }

  LoadShape shape() {
    return experiment.load().shape(level.load());
  }

  /** What the service ran out of, where that is known. */
  Optional<Bottleneck> bottleneck() {
    return new Saturation(this).bottleneck();
  }

  /** A route's flow while the load was steady. */
  Stretch steadyFlow(LoadResult.RouteResult route) {
    return Stretch.of(level.client(), route).between(steady.from(), steady.to());
  }

  List<LoadResult.Slice> steadySlices() {
    return level.client().slices().stream().filter(slice -> isSteady(slice.seconds())).toList();
  }

  /** The values of one gauge while the load was steady. */
  DoubleStream steadySamples(String gauge) {
    return level.timeline().stream()
        .filter(tick -> isSteady(tick.seconds()))
        .flatMapToDouble(tick -> tick.readings().get(gauge).stream());
  }

  private boolean isSteady(double seconds) {
    return steady.from() <= seconds && seconds < steady.to();
  }

  /** Over the whole level, lead-in included. */
  long failures(Failure cause) {
    return level.client().failures().getOrDefault(cause, 0L);
  }

  /** The backends that this service is known to call; all of them for a user's service. */
  Stream<Backend> backends() {
    return experiment.backends().stream().filter(backend -> service.mayCall(backend.name()));
  }

  FaultTimes faults() {
    return new FaultTimes(backends().flatMap(backend -> backend.faults().stream()).toList());
  }

  boolean faulted() {
    return !faults().faults().isEmpty();
  }

  /** Whether a fault or the load itself is meant to change the service's latency in the window. */
  boolean eventful() {
    return faulted() || experiment.load().varies();
  }

  boolean cold() {
    return experiment.load().cold();
  }

  /**
   * A time that the service's readings count, as a share of all the CPU time that it was allowed in
   * the window.
   */
  OptionalDouble shareOfCpus(String seconds) {
    return level.service().shareOfAllowed(seconds);
  }

  /** The typical latency of the requests due in one quarter of the window, from 0 to 3. */
  OptionalDouble medianMillisIn(int quarter) {
    double[] medians =
        slicesIn(quarter)
            .flatMap(slice -> Stream.ofNullable(slice.p50Millis()))
            .mapToDouble(Double::doubleValue)
            .sorted()
            .toArray();
    return medians.length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(medians[medians.length / 2]);
  }

  /** The latency of the slowest request in each of the slices that has one. */
  static List<Double> slowestIn(Stream<LoadResult.Slice> slices) {
    return slices.flatMap(slice -> Stream.ofNullable(slice.maxMillis())).toList();
  }

  /** Those of one quarter of the window, from 0 to 3. */
  Stream<LoadResult.Slice> slicesIn(int quarter) {
    double length = level.window().toNanos() / 4e9;
    return level.client().slices().stream()
        .filter(slice -> Math.floor(slice.seconds() / length + 1e-6) == quarter);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static String text(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}

package dev.asyncbench.validity;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.Step;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** One level's raw data, with the quantities that several checks need. */
record Evidence(
    Experiment experiment, Service service, LevelData level, LoadResult.RouteResult total) {
  /** Over the whole level, lead-in included. */
  long failures(Failure cause) {
    return level.client().failures().getOrDefault(cause, 0L);
  }

  boolean runs(Model model) {
    return service.settings().filter(settings -> settings.model() == model).isPresent();
  }

  Stream<Step> steps() {
    return service.routes().stream()
        .flatMap(route -> Stream.ofNullable(route.workload()))
        .flatMap(Step::flatten);
  }

  /** The backends that this service is known to call; all of them for a user's service. */
  Stream<Backend> backends() {
    return experiment.backends().stream()
        .filter(
            backend ->
                service.settings().isEmpty()
                    || steps().anyMatch(new Step.Call(backend.name())::equals));
  }

  FaultTimes faults() {
    return new FaultTimes(backends().flatMap(backend -> backend.faults().stream()).toList());
  }

  boolean faulted() {
    return !faults().faults().isEmpty();
  }

  /**
   * A time that the service's readings count, as a share of all that its CPUs had in the window.
   */
  OptionalDouble shareOfCpus(String seconds) {
    return level.service().shareOfCpus(seconds);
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

  private Stream<LoadResult.Slice> slicesIn(int quarter) {
    double length = level.window().toNanos() / 4e9;
    return level.client().slices().stream()
        .filter(slice -> Math.floor(slice.seconds() / length + 1e-6) == quarter);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static String text(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}

package dev.asyncbench.validity;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.Traits;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Tells from one level's gauges what a service ran short of, for runs and for capacity searches.
 */
public final class Saturation {
  /** CPUs this full can make a role late with no accident. */
  public static final double NEARLY_FULL_CPU = 0.8;

  /**
   * From the far end inwards. A queue at the backend fills everything in front of it, and requests
   * wait for threads that are themselves waiting for a CPU.
   */
  private static final List<Bottleneck> INWARDS =
      List.of(
          Bottleneck.MEMORY,
          Bottleneck.BACKEND,
          Bottleneck.CONNECTIONS,
          Bottleneck.CPU,
          Bottleneck.LOCK,
          Bottleneck.THREADS);

  /** A heap that never has more room than this keeps its collector at work all the time. */
  private static final double FULL_HEAP = 0.9;

  private static final Map<Bottleneck, String> QUEUES =
      Map.of(
          Bottleneck.BACKEND,
          Meters.BACKEND_QUEUED,
          Bottleneck.CONNECTIONS,
          Meters.CONNECTIONS_AWAITED,
          Bottleneck.LOCK,
          Meters.LOCKS_AWAITED,
          Bottleneck.THREADS,
          Meters.POOL_QUEUED);

  private final Evidence evidence;

  Saturation(Evidence evidence) {
    this.evidence = evidence;
  }

  public static Saturation of(Experiment experiment, Service service, LevelData level) {
    return new Saturation(Evidence.of(experiment, service, level, null));
  }

  /** What ran out, where that is known. */
  public Optional<Bottleneck> bottleneck() {
    return bottleneck(Pressure.MOSTLY);
  }

  /** The resource furthest from the client that was pressed at least so hard. */
  public Optional<Bottleneck> bottleneck(Pressure least) {
    // Calls queue for connections that transactions hold while they wait for a lock.
    return INWARDS.stream()
        .filter(resource -> on(resource).atLeast(least))
        .findFirst()
        .map(
            found ->
                found == Bottleneck.CONNECTIONS && on(Bottleneck.LOCK) == Pressure.ALWAYS
                    ? Bottleneck.LOCK
                    : found);
  }

  /** The same, of the resources whose queue has a gauge. */
  public Optional<Bottleneck> queue(Pressure least) {
    return INWARDS.stream().filter(resource -> queued(resource).atLeast(least)).findFirst();
  }

  public Pressure on(Bottleneck resource) {
    return switch (resource) {
      case BACKEND, CONNECTIONS, LOCK -> queued(resource);
      case MEMORY -> onMemory();
      case CPU -> Pressure.ofCpu(evidence.level().service().busyShare().orElse(0));
      case THREADS -> blockedLoopFallsBehind() ? Pressure.MOSTLY : queued(resource);
    };
  }

  /** The most work that waited for a .NET ThreadPool with fewer threads than that; else 0. */
  public static double starvedQueue(Service service, LevelData level) {
    return level.timeline().stream()
        .filter(_ -> service.traits().waitHolds() == Traits.Wait.GROWING_POOL_THREAD)
        .map(LevelData.Tick::readings)
        .filter(
            each -> each.get(Meters.POOL_QUEUED).orElse(0) > each.get(Meters.POOL_SIZE).orElse(0))
        .mapToDouble(each -> each.get(Meters.POOL_QUEUED).orElseThrow())
        .max()
        .orElse(0);
  }

  /** The greater of that as the window opened and that as it closed. */
  public Pressure onDescriptors() {
    RoleReadings service = evidence.level().service();
    return Collections.max(
        List.of(
            Pressure.ofDescriptors(service.opened()), Pressure.ofDescriptors(service.closed())));
  }

  /**
   * How full a role's CPUs were, whoever filled them. One of its loops can be full on idle CPUs,
   * and its CPUs can be full of another role's work.
   *
   * @param yielding the share that went to work which runs only when the CPUs are otherwise idle
   */
  public static OptionalDouble cpuInUse(RoleReadings role, double yielding) {
    DoubleStream notIdle =
        role.shareOfCpus(ProcessMeters.IDLE_SECONDS).stream().map(idle -> 1 - idle - yielding);
    return DoubleStream.concat(role.busyShare().stream(), notIdle).max();
  }

  /** The same, of the busiest role; empty where the service's CPU time is not known. */
  public static OptionalDouble busiestRole(LevelData level) {
    return level.service().busyShare().isEmpty()
        ? OptionalDouble.empty()
        : Stream.of(level.service(), level.generator(), level.backend())
            .flatMapToDouble(role -> cpuInUse(role, 0).stream())
            .max();
  }

  private Pressure onMemory() {
    if (OutOfMemory.in(evidence.level()).isPresent()) {
      return Pressure.ALWAYS;
    }
    double[] used = evidence.steadySamples(Meters.HEAP_USED).toArray();
    double most =
        evidence.level().service().closed().get(Meters.HEAP_MAX).orElse(Double.POSITIVE_INFINITY);
    return Arrays.stream(used, used.length / 2, used.length).min().orElse(0) > FULL_HEAP * most
        ? Pressure.MOSTLY
        : Pressure.NONE;
  }

  /** A blocked loop has no queue of its own to read. */
  private boolean blockedLoopFallsBehind() {
    if (evidence.service().traits().waitHolds() != Traits.Wait.EVENT_LOOP
        || !evidence.shape().openLoop()) {
      return false;
    }
    Stretch whole = evidence.steadyFlow(evidence.total());
    return Backlog.canJudge(whole) && new Backlog(whole, whole, whole.due()).stands();
  }

  /** By the second half of the samples, when a queue has had time to build. */
  private Pressure queued(Bottleneck resource) {
    double[] lengths =
        Stream.ofNullable(QUEUES.get(resource)).flatMapToDouble(evidence::steadySamples).toArray();
    return Pressure.ofQueue(
        Arrays.stream(lengths, lengths.length / 2, lengths.length)
            .map(length -> length > 0 ? 1 : 0)
            .average()
            .orElse(0));
  }
}

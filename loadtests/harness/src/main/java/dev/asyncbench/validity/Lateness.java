package dev.asyncbench.validity;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Fault;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** Finds a generator or backend that fell behind by enough to show in a result. */
final class Lateness {

  /** A delay at these spoils the whole point, and one further out only that figure. */
  private static final List<Percentile> BODY = List.of(Percentile.P99, Percentile.P50);

  private static final List<Percentile> FAR_TAIL = List.of(Percentile.P999, Percentile.MAX);

  /** A route's latency at one percentile. It is read once, since each reading walks a histogram. */
  private record Measured(LoadResult.RouteResult route, Percentile at, double millis) {
    Measured(LoadResult.RouteResult route, Percentile at) {
      this(route, at, at.millisIn(route.latency()));
    }
  }

  private Lateness() {}

  static Optional<Problem> ofGenerator(Evidence evidence) {
    return onAnyRoute(evidence, measured -> generatorBeside(measured, evidence))
        .or(
            () ->
                holdsUpUsers(Problem.Kind.GENERATOR_LATE, evidence.level().generator(), evidence));
  }

  /**
   * Against each backend's own latency, since a lock or a queue multiplies a short call's delay.
   * Then against each route's, since a pause holds up more requests of a route that makes several
   * calls.
   */
  static Optional<Problem> ofBackend(Evidence evidence) {
    List<Backend> called = calledBackends(evidence);
    if (called.isEmpty()) {
      return Optional.empty();
    }
    return besideOwnLatency(called, evidence)
        .or(
            () ->
                onAnyRoute(
                    evidence,
                    measured ->
                        backendBeside(measured, evidence)
                            .filter(_ -> mayWaitFor(called, measured))))
        .or(() -> holdsUpUsers(Problem.Kind.BACKEND_LATE, evidence.level().backend(), evidence));
  }

  /** The most that the harness and the machine together can have held any request up. */
  static double longestDelaySeconds(Evidence evidence) {
    LevelData level = evidence.level();
    Histogram lag = level.client().loopLag();
    long generator =
        Math.max(level.client().lateness().getMaxValue(), lag == null ? 0 : lag.getMaxValue());
    return generator / 1e9
        + backendDelay(level, Percentile.MAX, 0) / 1e3
        + Contention.shareLost(level.service()) * (level.window().toNanos() / 1e9);
  }

  private static Optional<Problem> besideOwnLatency(List<Backend> called, Evidence evidence) {
    for (Percentile at : BODY) {
      for (Backend backend : called) {
        double own = ownMillis(backend, at);
        double delay = backendDelay(evidence.level(), at, own);
        if (!at.tolerates(delay, own)) {
          String seen =
              Evidence.text(
                  "the backend replied %.1f ms late at %s, beside the %.1f ms that %s is set to take",
                  delay, at.words, own, backend.name());
          return Optional.of(
              problem(Problem.Kind.BACKEND_LATE, seen, evidence.level().backend(), evidence));
        }
      }
    }
    return Optional.empty();
  }

  /** A route that is quicker than every backend, such as a health check, waits for none. */
  private static boolean mayWaitFor(List<Backend> called, Measured measured) {
    return called.stream().anyMatch(each -> measured.millis() >= ownMillis(each, measured.at()));
  }

  /** Against each route's own latency, or a slow route would excuse a delay to a quick one. */
  private static Optional<Problem> onAnyRoute(
      Evidence evidence, Function<Measured, Optional<Problem>> check) {
    return BODY.stream()
        .flatMap(
            at ->
                evidence.level().client().routes().stream()
                    .flatMap(route -> check.apply(new Measured(route, at)).stream()))
        .findFirst();
  }

  /** One short pause reaches these figures, on any machine, and leaves all others sound. */
  static List<Withheld> ofFarTail(Evidence evidence) {
    List<LoadResult.RouteResult> routes = new ArrayList<>(List.of(evidence.total()));
    if (evidence.level().client().routes().size() > 1) {
      routes.addAll(evidence.level().client().routes());
    }
    List<Withheld> withheld = new ArrayList<>();
    for (LoadResult.RouteResult route : routes) {
      for (Percentile at : FAR_TAIL) {
        var measured = new Measured(route, at);
        generatorBeside(measured, evidence)
            .or(() -> backendBeside(measured, evidence))
            .ifPresent(problem -> withheld.add(new Withheld(route.route(), at.figure, problem)));
      }
    }
    return withheld;
  }

  private static Optional<Problem> generatorBeside(Measured measured, Evidence evidence) {
    Percentile at = measured.at();
    LoadResult client = evidence.level().client();
    Histogram lag = client.loopLag();
    double sending = at.millisIn(client.lateness());
    double delay = sending;
    if (lag != null) {
      double ofPause = at.delayFrom(lag.getMaxValue() / 1e6, evidence.level(), measured.millis());
      delay = Math.max(sending, Math.max(at.millisIn(lag), ofPause));
    }
    String what = delay == sending ? "requests were sent" : "the generator sent or read";
    return beside(what, delay, measured, evidence)
        .map(
            seen ->
                problem(Problem.Kind.GENERATOR_LATE, seen, evidence.level().generator(), evidence));
  }

  private static Optional<Problem> backendBeside(Measured measured, Evidence evidence) {
    double delay =
        calledBackends(evidence).isEmpty()
            ? 0
            : backendDelay(evidence.level(), measured.at(), measured.millis());
    return beside("the backend replied", delay, measured, evidence)
        .map(
            seen -> problem(Problem.Kind.BACKEND_LATE, seen, evidence.level().backend(), evidence));
  }

  private static Optional<String> beside(
      String what, double delay, Measured measured, Evidence evidence) {
    LoadResult.RouteResult route = measured.route();
    Percentile at = measured.at();
    if (route.latency().getTotalCount() < at.fewestSamples
        || at.tolerates(delay, measured.millis())) {
      return Optional.empty();
    }
    boolean named =
        evidence.level().client().routes().size() > 1 && !route.route().equals(Route.ALL);
    return Optional.of(
        Evidence.text(
            "%s %.1f ms late at %s, beside a measured %s of %.1f ms%s",
            what,
            delay,
            at.words,
            at == Percentile.MAX ? "maximum" : at.words,
            measured.millis(),
            named ? " on the route " + route.route() : ""));
  }

  /** The worst of its replies' lateness, its loop's lag, and what its longest pause adds. */
  private static double backendDelay(LevelData level, Percentile at, double latencyMillis) {
    RoleReadings backend = level.backend();
    double pause =
        Math.max(
            backend.opened().get(ProcessMeters.OPENING_DELAY).orElse(0),
            backend.closed().get(Meters.BACKEND_LOOP_LAG + Meters.PEAK).orElse(0));
    return Stream.of(Meters.BACKEND_LATENESS, Meters.BACKEND_LOOP_LAG)
        .mapToDouble(meter -> backend.closed().get(meter + at.suffix).orElse(0) * 1e3)
        .reduce(at.delayFrom(pause * 1e3, level, latencyMillis), Math::max);
  }

  private static List<Backend> calledBackends(Evidence evidence) {
    boolean called = evidence.level().backend().inLevel(Meters.BACKEND_CALLS).orElse(1) > 0;
    return evidence.backends().filter(each -> called && each.type() == Backend.Type.HTTP).toList();
  }

  /** The calls that a hang lets go all at once are its slowest, and cannot all be punctual. */
  private static double ownMillis(Backend backend, Percentile at) {
    Duration latency =
        switch (backend.latency()) {
          case Latency.Fixed fixed -> fixed.duration();
          case Latency.LogNormal spread -> at == Percentile.P50 ? spread.p50() : spread.p99();
          case Latency.Measured measured -> {
            long below = measured.shares().stream().filter(share -> share <= at.rank / 100).count();
            yield Duration.ofNanos(measured.nanos().get((int) below - 1));
          }
        };
    Duration held =
        backend.faults().stream()
            .filter(fault -> fault.kind() == Fault.Kind.HANG)
            .map(Fault::lasting)
            .reduce(Duration.ZERO, Duration::plus);
    return latency.plus(held).toNanos() / 1e6;
  }

  /**
   * Users wait for a full harness as they do for the service, so nothing in a closed loop is late.
   */
  private static Optional<Problem> holdsUpUsers(
      Problem.Kind kind, RoleReadings role, Evidence evidence) {
    double busy = busyShare(role, evidence);
    // Users whom a dead service refuses at once fill any generator.
    if (evidence.shape().openLoop()
        || evidence.level().ending() == LevelData.Ending.CRASHED
        || !Pressure.ofCpu(busy).atLeast(Pressure.MOSTLY)) {
      return Optional.empty();
    }
    return Optional.of(
        new Problem(
            kind,
            Evidence.text(
                "the %s's CPU was %.0f%% busy in a closed loop",
                kind == Problem.Kind.GENERATOR_LATE ? "generator" : "backend",
                Math.min(1, busy) * 100),
            "the users waited for the harness, so it set the pace and the service did not",
            "add load.think, use load.rates in place of load.users, or use a machine with more cores"));
  }

  private static Problem problem(
      Problem.Kind kind, String seen, RoleReadings role, Evidence evidence) {
    return busyShare(role, evidence) > Saturation.NEARLY_FULL_CPU
        ? new Problem(
            kind,
            seen,
            "its CPUs were nearly full, so this load is more than the harness can make here",
            "lower the load, close other programs, or use a machine with more cores")
        : new Problem(
            kind,
            seen,
            "it was paused, by another process, the hypervisor or its own garbage collector",
            "close other programs and run again, or lengthen load.duration so that one pause counts for less");
  }

  /** The harness's compilers run only on idle CPUs, so their time fills none. */
  private static double busyShare(RoleReadings role, Evidence evidence) {
    double compiling =
        Stream.of(evidence.level().generator(), evidence.level().backend())
            .mapToDouble(each -> each.shareOfCpus(ProcessMeters.COMPILER_CPU_SECONDS).orElse(0))
            .sum();
    return Saturation.cpuInUse(role, compiling).orElse(0);
  }
}

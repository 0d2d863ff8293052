package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.placement.Launch;
import dev.asyncbench.placement.RoleKind;
import dev.asyncbench.role.Clients;
import dev.asyncbench.theory.RateCeiling;
import dev.asyncbench.theory.Theory;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The timing of an experiment's trials: their lead-ins, and how long they will take. */
public final class Plan {

  private static final Duration QUICK_WINDOW = Duration.ofSeconds(2);
  private static final int QUICK_REQUESTS = 10;
  private static final Duration LONG_RIG_WARM_UP = Duration.ofSeconds(5);
  private static final Duration SHORT_RIG_WARM_UP = Duration.ofSeconds(2);

  /** Starting the generator and the backend, and the noise floor. */
  private static final Duration USUAL_SET_UP = Duration.ofSeconds(5);

  private static final Duration USUAL_START = Duration.ofMillis(1500);
  private static final Duration USUAL_WARM_UP = Duration.ofSeconds(7);

  private final Experiment experiment;
  private final int serviceCpus;
  private final Map<String, Theory> theories = new HashMap<>();

  /** By service: a latency that a level showed, and that its lead-in had been too short for. */
  private final Map<String, Duration> seenLatencies = new HashMap<>();

  /** Of any service so far, so that all are treated alike. */
  private Duration longestSnapshot = Duration.ZERO;

  Plan(Experiment experiment, Launch service) {
    this.experiment = experiment;
    serviceCpus = service.cpuCount();
  }

  /** A quick plan has one repeat and short windows, and says so in its {@link #experiment}. */
  public static Plan of(Experiment experiment, boolean quick) {
    return new Plan(
        quick ? shortened(experiment) : experiment, Launch.onThisMachine(RoleKind.SERVICE));
  }

  public Experiment experiment() {
    return experiment;
  }

  /** About how long the run takes, if no trial has to be tried again. */
  public Duration estimate() {
    List<Level> levels = Level.listedIn(experiment.load());
    return experiment.services().stream()
        .map(service -> timeToWarm(service, false).plus(timeAt(service, levels)))
        .map(trial -> trial.multipliedBy(experiment.repeats()))
        .reduce(timeToSetUp(), Duration::plus);
  }

  Duration timeToSetUp() {
    return USUAL_SET_UP.plus(timeToWarmRig(true));
  }

  /** A light load leaves the rig's compilers idle time to finish in, and needs no fast code. */
  Duration timeToWarmRig(boolean cold) {
    return cold
            && experiment.load().warmup() == null
            && experiment.services().stream().anyMatch(this::reachesHighLevel)
        ? LONG_RIG_WARM_UP
        : SHORT_RIG_WARM_UP;
  }

  /** Whether it may be sent enough for a ramp-up. Users who do not wait long may send any rate. */
  boolean reachesHighLevel(Service service) {
    LoadShape highest = experiment.load().shapes().getLast();
    double rate = peakRate(service, highest);
    return rate == 0
        || rate > RampUp.RATE_TAKEN_FROM_REST
        || new RampUp(this, service, highest.steadyAt(highest.peak())).goalIsHigh();
  }

  /** About how long a service takes to start and warm up. */
  Duration timeToWarm(Service service, boolean quick) {
    if (experiment.load().cold()) {
      return USUAL_START.multipliedBy(experiment.load().levels().size());
    }
    Duration longest = WarmUpLimits.longest(this, service, quick);
    return USUAL_START.plus(
        experiment.load().warmup() == null ? shorter(USUAL_WARM_UP, longest) : longest);
  }

  Theory theory(Service service) {
    return theories.computeIfAbsent(service.name(), _ -> Theory.of(experiment, service));
  }

  /** For a user's service with no workload, the guess is that it calls each backend in turn. */
  Duration criticalPath(Service service) {
    return theory(service)
        .timeToAllow()
        .orElseGet(
            () ->
                experiment.backends().stream()
                    .map(
                        backend ->
                            Theory.ofOneCall(experiment, backend).criticalPath().orElseThrow())
                    .reduce(Duration.ZERO, Duration::plus));
  }

  /** How long after its load starts a service has all of its requests and connections. */
  Duration timeToFill(Service service) {
    Load load = experiment.load();
    boolean keepWhileThinking = load.clients().connections() == Clients.Connections.EACH;
    return criticalPath(service).plus(keepWhileThinking ? load.think() : Duration.ZERO);
  }

  Duration leadIn(Service service, LoadShape shape, Duration seenInWarmUp) {
    if (experiment.load().cold()) {
      return Duration.ZERO;
    }
    return shape.leadIn(
        new LoadShape.Response(
            longer(criticalPath(service), seenInWarmUp),
            seenLatencies.getOrDefault(service.name(), Duration.ZERO),
            ceiling(service),
            experiment.load().timeout()));
  }

  /** Makes the service's lead-ins, from now on, long enough for this latency. */
  void allowFor(Service service, Duration latency) {
    seenLatencies.merge(service.name(), latency, Plan::longer);
  }

  void sawSnapshotTake(Duration pause) {
    longestSnapshot = longer(longestSnapshot, pause);
  }

  /** How many of the level's requests would arrive during the longest snapshot so far. */
  double heldUpBySnapshot(Service service, LoadShape shape) {
    return peakRate(service, shape) * longestSnapshot.toNanos() / 1e9;
  }

  /** About how long a warm service takes to go through these levels. */
  Duration timeAt(Service service, List<Level> levels) {
    Duration total = Duration.ZERO;
    double reached = 0;
    for (Level level : levels) {
      LoadShape shape = level.shape();
      var rampUp = new RampUp(this, service, shape);
      for (double step : rampUp.stepsFrom(reached)) {
        total = total.plus(untilAnswered(service, shape.steadyAt(step), rampUp.sending()));
      }
      Duration sending = leadIn(service, shape, Duration.ZERO).plus(level.window());
      total = total.plus(untilAnswered(service, shape.steadyAt(shape.level()), sending));
      if (MemorySnapshot.needsOwnRound(this, service, shape)) {
        total = total.plus(MemorySnapshot.fullAfter(timeToFill(service)));
      }
      reached = Math.max(reached, shape.peak());
    }
    return total;
  }

  private Duration untilAnswered(Service service, LoadShape shape, Duration sending) {
    double excess = shape.openLoop() ? Math.max(0, shareOfCeiling(service, shape) - 1) : 0;
    Duration lastReply = criticalPath(service).plus(seconds(excess * sending.toMillis() / 1e3));
    return sending.plus(shorter(lastReply, experiment.load().timeout()));
  }

  /** The load at its peak over the most that theory allows; 0 where it knows no limit. */
  double shareOfCeiling(Service service, LoadShape shape) {
    return peakRate(service, shape) / ceiling(service);
  }

  /** Requests a second if the service keeps up; 0 where that is not known. */
  double peakRate(Service service, LoadShape shape) {
    return theory(service).offeredRate(shape.peak()).orElse(0);
  }

  private double ceiling(Service service) {
    return theory(service)
        .rateCeiling(serviceCpus)
        .map(RateCeiling::rate)
        .orElse(Double.POSITIVE_INFINITY);
  }

  private static Experiment shortened(Experiment full) {
    Load load = full.load();
    double secondsForAMedian =
        load.openLoop() ? Math.ceil(QUICK_REQUESTS / load.levels().getFirst()) : 0;
    Duration enough = longer(QUICK_WINDOW, seconds(secondsForAMedian));
    // Surges and faults are timed inside the window, so a shorter one could miss them.
    return full.resized(
        full.changesOverTime() ? load.duration() : shorter(load.duration(), enough), 1);
  }

  static Duration longer(Duration one, Duration other) {
    return one.compareTo(other) >= 0 ? one : other;
  }

  static Duration shorter(Duration one, Duration other) {
    return one.compareTo(other) <= 0 ? one : other;
  }

  static Duration seconds(double seconds) {
    return Duration.ofNanos((long) (seconds * 1e9));
  }
}

package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.machine.CpuPlan;
import dev.asyncbench.theory.RateCeiling;
import dev.asyncbench.theory.Theory;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;

/** The order and the timing of an experiment's trials. */
public final class Plan {
  private static final Duration SHORTEST_LEAD_IN = Duration.ofSeconds(1);
  private static final Duration QUICK_WINDOW = Duration.ofSeconds(2);
  private static final int QUICK_REQUESTS = 10;
  private static final Duration USUAL_SET_UP = Duration.ofSeconds(13);
  private static final Duration USUAL_START = Duration.ofSeconds(1);
  private static final Duration USUAL_WARM_UP = Duration.ofSeconds(7);
  private static final int SERVICE_CPUS = Math.max(1, CpuPlan.forThisMachine().service().size());

  private final Experiment experiment;
  private final Map<String, Theory> theories = new HashMap<>();

  /** By service: a latency that a level showed, and that its lead-in had been too short for. */
  private final Map<String, Duration> seenLatencies = new HashMap<>();

  /** Of any service so far, so that all are treated alike. */
  private Duration longestCensus = Duration.ZERO;

  /** One trial to run. */
  record Turn(Service service, int repeat, long seed) {}

  private Plan(Experiment experiment) {
    this.experiment = experiment;
  }

  /** A quick plan has one repeat and short windows, and says so in its {@link #experiment}. */
  public static Plan of(Experiment experiment, boolean quick) {
    return new Plan(quick ? shortened(experiment) : experiment);
  }

  /** The plan for the same services under another load. It keeps what was seen so far. */
  Plan continuedAs(Experiment changed) {
    var plan = new Plan(changed);
    plan.seenLatencies.putAll(seenLatencies);
    plan.longestCensus = longestCensus;
    return plan;
  }

  public Experiment experiment() {
    return experiment;
  }

  /** About how long the run takes, if no trial has to be tried again. */
  public Duration estimate() {
    return turns().stream()
        .map(turn -> estimate(turn.service()))
        .reduce(USUAL_SET_UP, Duration::plus);
  }

  /** Each repeat has every service once, in an order of its own, so that drift favours none. */
  List<Turn> turns() {
    var seeds = new SplittableRandom(experiment.seed());
    List<Turn> turns = new ArrayList<>();
    for (int repeat = 1; repeat <= experiment.repeats(); repeat++) {
      long seed = seeds.nextLong();
      List<Service> services = new ArrayList<>(experiment.services());
      Collections.shuffle(services, new SplittableRandom(seed));
      for (Service service : services) {
        turns.add(new Turn(service, repeat, seed));
      }
    }
    return turns;
  }

  Theory theory(Service service) {
    return theories.computeIfAbsent(service.name(), _ -> Theory.of(experiment, service));
  }

  /** For a user's service with no workload, the guess is that it calls each backend in turn. */
  Duration criticalPath(Service service) {
    return theory(service)
        .criticalPath()
        .orElseGet(
            () ->
                experiment.backends().stream()
                    .map(
                        backend ->
                            Theory.of(experiment, calling(backend)).criticalPath().orElseThrow())
                    .reduce(Duration.ZERO, Duration::plus));
  }

  /**
   * Twice the time that a request, or a user's whole cycle, takes: long enough to fill the system.
   */
  Duration leadIn(Service service, double level, Duration seenInWarmUp) {
    Duration cycle = longer(criticalPath(service), seenInWarmUp);
    Duration seen = seenLatencies.getOrDefault(service.name(), Duration.ZERO);
    if (experiment.load().unit() == Load.Unit.USERS) {
      cycle =
          longer(
              cycle.plus(experiment.load().think()),
              shorter(seconds(level / ceiling(service)), experiment.load().timeout()));
    }
    // What was seen is the slowest reply, so once is enough where users need not spread out.
    Duration filled = experiment.load().unit() == Load.Unit.USERS ? seen.multipliedBy(2) : seen;
    return longer(
        longer(cycle.multipliedBy(2), filled.plus(filled.dividedBy(4))), SHORTEST_LEAD_IN);
  }

  /** Makes the service's lead-ins, from now on, long enough for this latency. */
  void allowFor(Service service, Duration latency) {
    seenLatencies.merge(service.name(), latency, Plan::longer);
  }

  void sawCensusTake(Duration pause) {
    longestCensus = longer(longestCensus, pause);
  }

  /** How many of the level's requests would arrive during the longest census so far. */
  double heldUpByCensus(Service service, double level) {
    return theory(service).offeredRate(level).orElse(0) * longestCensus.toNanos() / 1e9;
  }

  Duration estimate(Service service) {
    Load load = experiment.load();
    Duration total = USUAL_START.plus(Objects.requireNonNullElse(load.warmup(), USUAL_WARM_UP));
    var climb = new Climb(this, service);
    double reached = 0;
    for (double level : load.levels()) {
      for (double step : climb.steps(reached, level)) {
        total = total.plus(untilAnswered(service, step, climb.sending()));
      }
      Duration sending = leadIn(service, level, Duration.ZERO).plus(load.duration());
      total = total.plus(untilAnswered(service, level, sending));
      if (Census.needsOwnRound(this, service, level)) {
        total = total.plus(Census.fullAfter(criticalPath(service)));
      }
      reached = level;
    }
    return total;
  }

  private Duration untilAnswered(Service service, double level, Duration sending) {
    Load load = experiment.load();
    double excess = load.unit() == Load.Unit.RPS ? Math.max(0, level / ceiling(service) - 1) : 0;
    Duration lastReply = criticalPath(service).plus(seconds(excess * sending.toMillis() / 1e3));
    return sending.plus(shorter(lastReply, load.timeout()));
  }

  /** The level's load over the most that theory allows; 0 where it knows no limit. */
  double shareOfCeiling(Service service, double level) {
    return theory(service).offeredRate(level).orElse(0) / ceiling(service);
  }

  private double ceiling(Service service) {
    return theory(service)
        .rateCeiling(SERVICE_CPUS)
        .map(RateCeiling::rate)
        .orElse(Double.POSITIVE_INFINITY);
  }

  private static Service calling(Backend backend) {
    return new Service(
        backend.name(),
        new Service.BuiltIn(ModelSettings.defaults(Model.NETTY)),
        List.of(Route.only(new Step.Call(backend.name()))));
  }

  private static Experiment shortened(Experiment full) {
    Load load = full.load();
    // Faults are timed inside the window, so a shorter one could miss them.
    boolean faulted = full.backends().stream().anyMatch(backend -> !backend.faults().isEmpty());
    double secondsForAMedian =
        load.unit() == Load.Unit.RPS ? Math.ceil(QUICK_REQUESTS / load.levels().getFirst()) : 0;
    Duration enough = longer(QUICK_WINDOW, seconds(secondsForAMedian));
    return full.resized(faulted ? load.duration() : shorter(load.duration(), enough), 1);
  }

  static Duration longer(Duration one, Duration other) {
    return one.compareTo(other) >= 0 ? one : other;
  }

  static Duration shorter(Duration one, Duration other) {
    return one.compareTo(other) <= 0 ? one : other;
  }

  private static Duration seconds(double seconds) {
    return Duration.ofNanos((long) (seconds * 1e9));
  }
}

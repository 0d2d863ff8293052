package dev.asyncbench.validity;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.run.Level;
import dev.asyncbench.simulator.HarnessDelay;
import dev.asyncbench.simulator.SimulatedProcess;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Fault;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Request;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.random.RandomGenerator;

/** A service whose truth is known, its load, and what befalls the harness. Times are seconds. */
final class Scenario {
  static final String LIMITED = "limited";
  static final String OTHER = "other";
  static final double TIMEOUT = 10;

  enum Kind {
    POOL,
    ASYNC,
    COMMAND,
    URL
  }

  enum Mix {
    ONE_ROUTE,
    SHARED_QUEUE,
    ONE_ROUTE_QUEUES
  }

  Kind kind = Kind.COMMAND;
  Mix mix = Mix.ONE_ROUTE;
  HarnessDelay.Kind trouble = HarnessDelay.Kind.NONE;
  boolean closed;
  boolean even;

  /** All requests advance at once, as threads on a full CPU do, in place of taking turns. */
  boolean sharing;

  int places = 10;
  double meanTime = 0.1;

  /** The standard deviation of the logarithm of a request's time. */
  double sigma;

  /** The share of requests that take twenty times as long as the others, at the same mean. */
  double slowShare;

  /** The load as a share of the ceiling. */
  double load = 0.5;

  double window = 4;
  double pauseFrom;
  double pause;
  List<Fault> faults = List.of();

  static Scenario random(RandomGenerator random) {
    var made = new Scenario();
    made.kind = pick(random, Kind.values());
    made.mix = pick(random, Mix.ONE_ROUTE, Mix.ONE_ROUTE, Mix.SHARED_QUEUE, Mix.ONE_ROUTE_QUEUES);
    made.closed = random.nextInt(5) == 0;
    made.even = random.nextInt(4) == 0;
    made.meanTime = pick(random, 0.005, 0.02, 0.1, 0.5, 2.0);
    made.places = (int) Math.max(1, Math.round(made.meanTime * pick(random, 100, 200, 400, 1000)));
    made.sharing = made.kind != Kind.POOL && made.places <= 4 && random.nextBoolean();
    made.sigma = pick(random, 0.0, 0.0, 0.3, 0.6);
    made.load = random.nextInt(10, 31) / 20.0;
    made.window = pick(random, 2, 4, 4, 8);
    if (random.nextInt(5) == 0) {
      Duration from = time(made.window / 8);
      made.faults =
          List.of(
              random.nextBoolean()
                  ? new Fault(Fault.Kind.SLOWDOWN, from, time(0.1), time(0.001))
                  : new Fault(Fault.Kind.HANG, from, time(made.window / 16), Duration.ZERO));
    }
    if (random.nextInt(4) == 0) {
      made.trouble =
          pick(
              random,
              HarnessDelay.Kind.GENERATOR_PAUSED,
              HarnessDelay.Kind.BACKEND_PAUSED,
              HarnessDelay.Kind.GENERATOR_ALWAYS_LATE);
      made.pause =
          made.trouble == HarnessDelay.Kind.GENERATOR_ALWAYS_LATE
              ? 0.03
              : pick(random, 0.03, 0.08, 0.3, 1.5);
      made.pauseFrom = random.nextDouble(made.window + made.meanTime);
    }
    return made;
  }

  @SafeVarargs
  private static <T> T pick(RandomGenerator random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** The share of requests that take the limited route. */
  double limitedShare() {
    return mix == Mix.ONE_ROUTE ? 1 : 0.3;
  }

  /** Requests a second or, in a closed loop, users. */
  double level() {
    double queueing = mix == Mix.ONE_ROUTE_QUEUES ? limitedShare() : 1;
    return closed ? Math.ceil(load * places) : load * places / meanTime / queueing;
  }

  Experiment experiment() {
    Step call = new Step.Call("db");
    List<Route> routes =
        mix == Mix.ONE_ROUTE
            ? List.of(new Route(LIMITED, 1, call, Request.DEFAULT))
            : List.of(
                new Route(LIMITED, limitedShare(), call, Request.DEFAULT),
                new Route(OTHER, 1 - limitedShare(), call, Request.DEFAULT));
    Service.Kind provider =
        switch (kind) {
          case POOL ->
              new Service.BuiltIn(
                  new ModelSettings(
                      Model.POOL,
                      mix == Mix.ONE_ROUTE_QUEUES ? 100_000 : places,
                      null,
                      ModelSettings.Continuation.POOL));
          case ASYNC -> new Service.BuiltIn(ModelSettings.defaults(Model.NETTY));
          case COMMAND -> new Service.Program(List.of("server"), null);
          case URL -> new Service.AtUrl("http://127.0.0.1:1", null);
        };
    var backend =
        new Backend(
            "db", Backend.Type.HTTP, new Latency.Fixed(time(meanTime)), null, 0, 1, faults, null);
    return new Experiment(
        "simulated",
        "",
        List.of(backend),
        List.of(new Service("it", provider, routes)),
        new Load(
            closed ? Load.Unit.USERS : Load.Unit.RPS,
            List.of(level()),
            even ? LoadOrder.Arrivals.EVEN : LoadOrder.Arrivals.POISSON,
            Duration.ZERO,
            time(window),
            time(TIMEOUT),
            null,
            null),
        3,
        1,
        List.of());
  }

  /** As the runner would: it knows no latency of a user's service until a level shows it. */
  LevelData measure(long seed) {
    boolean known = kind == Kind.POOL || kind == Kind.ASYNC;
    LevelData first = level(known ? Math.max(1, 2 * meanTime) : 1, seed);
    Experiment experiment = experiment();
    return Validity.latencyPastLeadIn(experiment, experiment.baseline(), first)
        .map(latency -> level(latency.toNanos() / 1e9 * (closed ? 2.5 : 1.25), seed))
        .orElse(first);
  }

  LevelData level(double leadIn, long seed) {
    return send(new HarnessDelay(trouble, pauseFrom, pause), leadIn, seed);
  }

  /** What a perfect harness would have seen. */
  LevelData untroubled(double leadIn, long seed) {
    return send(HarnessDelay.NONE, leadIn, seed);
  }

  private LevelData send(HarnessDelay ofTheHarness, double leadIn, long seed) {
    SimulatedService service =
        SimulatedService.async("it")
            .serving(places)
            .sharing(sharing)
            .bypassing(mix == Mix.ONE_ROUTE_QUEUES ? OTHER : "")
            .spread(sigma)
            .mixed(slowShare, 20)
            .slower(1 / (1 + 19 * slowShare))
            .beside(ofTheHarness);
    Experiment experiment = experiment();
    return new SimulatedProcess(experiment, seed)
        .send(
            service,
            new Level(experiment.load().shapes().getFirst(), time(window)),
            time(leadIn),
            seed);
  }

  Assessment assess(LevelData level) {
    return Validity.assess(experiment(), trial(1, 1, level), level);
  }

  static Trial trial(int repeat, long seed, LevelData level) {

    return new Trial(
        "it", repeat, 1, seed, Instant.EPOCH, SimulatedProcess.WARM_UP, List.of(level));
  }

  static Duration time(double seconds) {
    return SimulatedRun.time(seconds);
  }

  @Override
  public String toString() {
    return "%s %s closed=%s even=%s sharing=%s places=%d time=%s sigma=%s load=%s window=%s %s pause=%s from %.2f %s"
        .formatted(
            kind,
            mix,
            closed,
            even,
            sharing,
            places,
            meanTime,
            sigma,
            load,
            window,
            trouble,
            pause,
            pauseFrom,
            faults.stream().map(Fault::kind).toList());
  }
}

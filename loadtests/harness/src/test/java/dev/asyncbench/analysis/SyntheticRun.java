package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Precision;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.ServiceGoal;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.Environment;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.NoiseFloor;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.Request;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.HdrHistogram.Histogram;

/**
 * Builds a seeded {@link StoredRun} by simulating a queue, with no process or socket. By default: a
 * 500 ms backend, 200, 350 and 600 requests a second for 4 s, and three repeats.
 */
public final class SyntheticRun {
  private final List<SyntheticService> services;
  private String name = "synthetic";
  private String question = "Does the pool keep up?";
  private List<Double> levels = List.of(200.0, 350.0, 600.0);
  private List<String> routes = List.of(Route.ONLY);
  private List<Expectation> expectations = List.of();
  private Map<String, String> facts = Map.of("cpu", "simulated", "jvm", "25");
  private Load.Unit unit = Load.Unit.RPS;
  private Duration latency = Duration.ofMillis(500);
  private Duration window = Duration.ofSeconds(4);
  private Duration think = Duration.ZERO;
  private Duration slow;
  private Step workload = new Step.Call("inventory");
  private double noiseMillis = 1;
  private int repeats = 3;
  private Precision precision;
  private ServiceGoal goal;
  private int mostRepeats;
  private long seed = 1;
  private long noiseSeed;
  private boolean quick;

  private SyntheticRun(List<SyntheticService> services) {
    this.services = services;
  }

  /** The first service is the baseline. */
  public static SyntheticRun of(SyntheticService... services) {
    return new SyntheticRun(List.of(services));
  }

  /** Like the default experiment: a pool that is overloaded at 600, and two that keep up. */
  public static SyntheticRun standard() {
    return of(
        SyntheticService.pool("pool", 200),
        SyntheticService.async("virtual"),
        SyntheticService.async("netty"));
  }

  public SyntheticRun named(String newName, String newQuestion) {
    name = newName;
    question = newQuestion;
    return this;
  }

  public SyntheticRun levels(double... loads) {
    levels = Arrays.stream(loads).boxed().toList();
    return this;
  }

  /** Labels the levels as users. The simulation still treats them as rates. */
  public SyntheticRun closedLoop() {
    unit = Load.Unit.USERS;
    return this;
  }

  public SyntheticRun thinking(Duration time) {
    think = time;
    return this;
  }

  public SyntheticRun routes(String... names) {
    routes = List.of(names);
    return this;
  }

  /** What the experiment says that a request does. The simulation still makes one call. */
  public SyntheticRun workload(Step step) {
    workload = step;
    return this;
  }

  public SyntheticRun expect(Expectation... all) {
    expectations = List.of(all);
    return this;
  }

  public SyntheticRun facts(Map<String, String> environment) {
    facts = environment;
    return this;
  }

  public SyntheticRun latency(Duration backend) {
    latency = backend;
    return this;
  }

  public SyntheticRun window(Duration duration) {
    window = duration;
    return this;
  }

  public SyntheticRun slow(Duration mark) {
    slow = mark;
    return this;
  }

  public SyntheticRun noiseFloor(double millis) {
    noiseMillis = millis;
    return this;
  }

  public SyntheticRun repeats(int count) {
    repeats = count;
    return this;
  }

  /** The experiment asks for this, while the run still has as many repeats as it is given. */
  public SyntheticRun until(Precision wanted, int most) {
    precision = wanted;
    mostRepeats = most;
    return this;
  }

  public SyntheticRun goal(double at, int p99Millis) {
    goal = new ServiceGoal(at, Duration.ofMillis(p99Millis), Route.ALL, 0.001, null);
    return this;
  }

  public SyntheticRun seed(long value) {
    seed = value;
    return this;
  }

  /** The same experiment on another day: the same arrivals, and other noise. */
  public SyntheticRun day(long day) {
    noiseSeed = day;
    return this;
  }

  public SyntheticRun quick() {
    quick = true;
    return repeats(1);
  }

  public Results analyse() {
    return Analysis.of(build());
  }

  public StoredRun build() {
    Experiment experiment = experiment();
    var noise = new SplittableRandom(seed * 1_000_003 + noiseSeed);
    List<Trial> trials = new ArrayList<>();
    for (int repeat = 1; repeat <= repeats; repeat++) {
      for (SyntheticService service : services) {
        trials.add(trial(experiment, service, repeat, 1, noise));
        if (repeat == 1 && service.lateAttempts > 0) {
          trials.add(trial(experiment, service, repeat, 2, noise));
        }
      }
    }
    var environment =
        new Environment(
            Environment.FORMAT,
            Instant.EPOCH,
            quick,
            "machine",
            facts,
            Map.of("netty", "4.2"),
            List.of());
    return new StoredRun(experiment, environment, floor(), trials);
  }

  private Trial trial(
      Experiment experiment,
      SyntheticService service,
      int repeat,
      int attempt,
      SplittableRandom noise) {
    long trialSeed = seed * 1000 + repeat;
    double seconds =
        latency.toNanos()
            / 1e9
            * service.slowness
            * Math.exp(service.trialNoise * noise.nextGaussian());
    List<LevelData> data = new ArrayList<>();
    for (double load : levels) {
      boolean last = load == levels.getLast();
      var level = new SyntheticLevel(experiment, service, load, seconds, trialSeed, noise);
      data.add(
          service.edit.apply(
              level.data(
                  last && repeat == 1 && attempt <= service.lateAttempts,
                  last ? service.lastEnding : LevelData.Ending.DRAINED)));
    }
    var warmup = new Trial.Warmup(Duration.ofSeconds(5), 20_000, true);
    return new Trial(service.name, repeat, attempt, trialSeed, Instant.EPOCH, warmup, data);
  }

  private Experiment experiment() {
    List<Route> all =
        routes.stream().map(route -> new Route(route, 1, workload, Request.DEFAULT)).toList();
    return new Experiment(
        name,
        question,
        List.of(Backend.healthy("inventory", new Latency.Fixed(latency))),
        services.stream().map(each -> new Service(each.name, each.kind, all, each.pod)).toList(),
        new Load(
            unit,
            levels,
            LoadOrder.Arrivals.POISSON,
            think,
            window,
            Duration.ofSeconds(10),
            null,
            slow),
        precision == null ? repeats : mostRepeats,
        seed,
        expectations,
        precision,
        goal);
  }

  private NoiseFloor floor() {
    var histogram = new Histogram(3);
    histogram.recordValueWithCount(Math.round((10 + noiseMillis) * 1e6), 1000);
    var route = new LoadResult.RouteResult(Route.ONLY, 1000, 1000, Map.of(), 1000, 1000, histogram);
    var client =
        new LoadResult(List.of(route), new Histogram(3), List.of(), 1000, Map.of(), Map.of());
    return new NoiseFloor(levels.getLast(), Duration.ofMillis(10), client);
  }
}

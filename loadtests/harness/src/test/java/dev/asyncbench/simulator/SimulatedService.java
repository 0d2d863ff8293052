package dev.asyncbench.simulator;

import dev.asyncbench.experiment.Pod;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** How a simulated service behaves. Each method changes it and returns it. Times are seconds. */
public final class SimulatedService {
  /** The time of a request that bypasses the service's places. */
  public static final double QUICK = 0.02;

  final String name;
  Service.Kind kind;
  Pod pod = Pod.NONE;
  double cpuMicros = 100;
  int places;
  boolean sharing;
  String bypassing = "";
  double slowness = 1;
  double sigma;
  double trialNoise;
  double failureShare;
  double slowShare;
  double slowFactor = 1;
  double coldShare;
  double timeoutShare;
  String sufferingRoute;
  double leakMegabytes;
  double lifetime = Double.POSITIVE_INFINITY;
  boolean killedForMemory;
  double firstStall = Double.POSITIVE_INFINITY;
  double betweenStalls;
  double stall;
  double damagedFailures;
  double damagedDelays;
  boolean forgetful;
  double detachedGrowth;
  HarnessDelay trouble = HarnessDelay.NONE;
  LevelData.Ending lastEnding = LevelData.Ending.DRAINED;
  int lateAttempts;
  UnaryOperator<LevelData> edit = level -> level;

  private SimulatedService(String name, Service.Kind kind, int places) {
    this.name = name;
    this.kind = kind;
    this.places = places;
  }

  /** Serves so many requests at once, and queues the rest. */
  public static SimulatedService pool(String name, int threads) {
    var settings = new ModelSettings(Model.POOL, threads, null, ModelSettings.Continuation.POOL);
    return new SimulatedService(name, new Service.BuiltIn(settings), threads);
  }

  /** Keeps up with any load. */
  public static SimulatedService async(String name) {
    return new SimulatedService(name, new Service.BuiltIn(ModelSettings.defaults(Model.NETTY)), 0);
  }

  /** The same as a user's own program, which has no meters of its own. */
  public static SimulatedService program(String name, String... arguments) {
    return async(name)
        .kind(
            new Service.Program(
                Stream.concat(Stream.of("sh"), Stream.of(arguments)).toList(), null));
  }

  /** The same at a url, where only its replies can be seen. */
  public SimulatedService atUrl() {
    return kind(new Service.AtUrl("http://127.0.0.1:1", null));
  }

  public SimulatedService kind(Service.Kind other) {
    kind = other;
    return this;
  }

  public SimulatedService inPod(Pod limits) {
    pod = limits;
    return this;
  }

  /** Serves so many requests at once, whatever the experiment says of it. */
  public SimulatedService serving(int atOnce) {
    places = atOnce;
    return this;
  }

  /** All requests advance at once, as threads on a full CPU do, in place of taking turns. */
  public SimulatedService sharing(boolean all) {
    sharing = all;
    return this;
  }

  /** This route's requests are quick, and take none of its places. */
  public SimulatedService bypassing(String route) {
    bypassing = route;
    return this;
  }

  public SimulatedService costing(double microsPerRequest) {
    cpuMicros = microsPerRequest;
    return this;
  }

  /** Takes this many times the backend's latency. */
  public SimulatedService slower(double factor) {
    slowness = factor;
    return this;
  }

  /** The standard deviation, from request to request, of the logarithm of its latency. */
  public SimulatedService spread(double ofRequests) {
    sigma = ofRequests;
    return this;
  }

  /** The same from trial to trial. */
  public SimulatedService noisy(double ofTrials) {
    trialNoise = ofTrials;
    return this;
  }

  /** A random share of requests take this many times as long, as a cache miss does. */
  public SimulatedService mixed(double share, double factor) {
    slowShare = share;
    slowFactor = factor;
    return this;
  }

  /** Requests take longer by this share as the window opens, and by nothing as it closes. */
  public SimulatedService warming(double share) {
    coldShare = share;
    return this;
  }

  /** Answers this share of requests at once with status 500. */
  public SimulatedService failing(double share) {
    failureShare = share;
    return this;
  }

  /** Never answers this share of requests. */
  public SimulatedService timingOut(double share) {
    timeoutShare = share;
    return this;
  }

  /** Only this route has its failures, stalls and damage, and calls a backend that is at fault. */
  public SimulatedService onlyOn(String route) {
    sufferingRoute = route;
    return this;
  }

  /** Keeps so many megabytes more each second. */
  public SimulatedService leaking(double megabytes) {
    leakMegabytes = megabytes;
    return this;
  }

  /** Crashes so long after each start, at any load. */
  public SimulatedService dyingAfter(double seconds) {
    lifetime = seconds;
    return this;
  }

  /** Is killed for memory so long after each start. */
  public SimulatedService killedAfter(double seconds) {
    killedForMemory = true;
    return dyingAfter(seconds);
  }

  /** Does nothing for a while now and then, at any load. The first is counted from its start. */
  public SimulatedService stalling(double first, double every, double lasting) {
    firstStall = first;
    betweenStalls = every;
    stall = lasting;
    return this;
  }

  /**
   * From the first fault on and for good, one share of requests fail, and another take 3 s more.
   */
  public SimulatedService damaged(double failures, double delays) {
    damagedFailures = failures;
    damagedDelays = delays;
    return this;
  }

  /** Never answers a request whose backend call has failed. */
  public SimulatedService forgetful() {
    forgetful = true;
    return this;
  }

  /** Leaves so many more detached calls queued at the backend each second. */
  public SimulatedService pilingUp(double calls) {
    detachedGrowth = calls;
    return this;
  }

  /** What befalls the harness in each of its windows. */
  public SimulatedService beside(HarnessDelay ofTheHarness) {
    trouble = ofTheHarness;
    return this;
  }

  /** How it comes out of a run's highest level. */
  public SimulatedService ending(LevelData.Ending ending) {
    lastEnding = ending;
    return this;
  }

  /**
   * The generator reports that it was late in so many tries of a run's highest level, in repeat 1.
   * One is cured by a second try, and two are not. In a search, it does so in every window.
   */
  public SimulatedService invalidAttempts(int attempts) {
    lateAttempts = attempts;
    return this;
  }

  /** Changes each level's raw data after it is made. */
  public SimulatedService edited(UnaryOperator<LevelData> change) {
    edit = change;
    return this;
  }

  boolean suffersOn(String route) {
    return sufferingRoute == null || sufferingRoute.equals(route);
  }

  /** The age itself, unless the process is stalled at that age. */
  double pastStall(double age) {
    double into = (age - firstStall) % betweenStalls;
    return age >= firstStall && into < stall ? age - into + stall : age;
  }
}

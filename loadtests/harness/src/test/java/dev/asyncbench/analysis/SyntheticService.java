package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Pod;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import java.util.function.UnaryOperator;

/** How one service of a {@link SyntheticRun} behaves. Each method changes it and returns it. */
public final class SyntheticService {
  final String name;
  Service.Kind kind;
  Pod pod = Pod.NONE;
  double cpuMicros = 100;
  int poolSize;
  double slowness = 1;
  double trialNoise;
  double failureShare;
  double slowShare;
  double slowFactor = 1;
  double coldShare;
  double timeoutShare;
  LevelData.Ending lastEnding = LevelData.Ending.DRAINED;
  int lateAttempts;
  UnaryOperator<LevelData> edit = level -> level;

  private SyntheticService(String name, Model model, int poolSize) {
    this.name = name;
    this.poolSize = poolSize;
    this.kind =
        new Service.BuiltIn(
            new ModelSettings(
                model, poolSize == 0 ? null : poolSize, null, ModelSettings.Continuation.POOL));
  }

  /** Serves so many requests at once, and queues the rest. */
  public static SyntheticService pool(String name, int threads) {
    return new SyntheticService(name, Model.POOL, threads);
  }

  /** Keeps up with any load. */
  public static SyntheticService async(String name) {
    return new SyntheticService(name, Model.NETTY, 0);
  }

  public SyntheticService kind(Service.Kind other) {
    kind = other;
    return this;
  }

  public SyntheticService inPod(Pod limits) {
    pod = limits;
    return this;
  }

  public SyntheticService costing(double microsPerRequest) {
    cpuMicros = microsPerRequest;
    return this;
  }

  /** Takes this many times the backend's latency. */
  public SyntheticService slower(double factor) {
    slowness = factor;
    return this;
  }

  /** The standard deviation, from trial to trial, of the logarithm of its latency. */
  public SyntheticService noisy(double sigma) {
    trialNoise = sigma;
    return this;
  }

  /**
   * A random share of requests take this many times as long, as a slow route or a cache miss does.
   */
  public SyntheticService mixed(double share, double factor) {
    slowShare = share;
    slowFactor = factor;
    return this;
  }

  /** Requests take longer by this share as the window opens, and by nothing as it closes. */
  public SyntheticService warming(double share) {
    coldShare = share;
    return this;
  }

  /** Answers this share of requests at once with an error. */
  public SyntheticService failing(double share) {
    failureShare = share;
    return this;
  }

  /** Never answers this share of requests. */
  public SyntheticService timingOut(double share) {
    timeoutShare = share;
    return this;
  }

  /** How it comes out of the highest level. */
  public SyntheticService ending(LevelData.Ending ending) {
    lastEnding = ending;
    return this;
  }

  /** The generator is late at the highest level of repeat 1: 1 is cured by the retry, 2 is not. */
  public SyntheticService invalidAttempts(int attempts) {
    lateAttempts = attempts;
    return this;
  }

  /** Changes each level's raw data after it is made. */
  public SyntheticService edited(UnaryOperator<LevelData> change) {
    edit = change;
    return this;
  }
}

package dev.asyncbench.simulator;

import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ServiceGoal;
import dev.asyncbench.run.Level;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Latency;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * One trial's simulated process. It ages from window to window, and starts afresh once it has died.
 */
public final class SimulatedProcess {
  public static final Trial.Warmup WARM_UP =
      new Trial.Warmup(Duration.ofSeconds(5), 20_000, true, 20_000L);

  private static final double BETWEEN_LEVELS = 0.5;
  private static final double STEP = 0.05;

  /**
   * What really happened in one window, for a test to hold the advice to.
   *
   * @param stalled the longest time in the window for which the service was stalled, where the goal
   *     does not excuse that
   * @param leaked the megabytes that it kept in the window
   */
  public record Truth(boolean died, double stalled, double leaked, HarnessDelay trouble) {}

  private final Experiment experiment;
  private final SplittableRandom noise;
  private final double speed;
  private final List<Truth> truths = new ArrayList<>();
  private double age = WARM_UP.took().toSeconds();

  public SimulatedProcess(Experiment experiment, long noiseSeed) {
    this.experiment = experiment;
    noise = new SplittableRandom(noiseSeed);
    speed = noise.nextGaussian();
  }

  public LevelData send(SimulatedService service, Level level, Duration leadIn, long seed) {
    return send(service, level, leadIn, seed, false, LevelData.Ending.DRAINED);
  }

  LevelData send(
      SimulatedService service,
      Level level,
      Duration leadIn,
      long seed,
      boolean late,
      LevelData.Ending ending) {
    double latency =
        ((Latency.Fixed) experiment.backends().getFirst().latency()).duration().toNanos()
            / 1e9
            * service.slowness
            * Math.exp(service.trialNoise * speed);
    double before = leadIn.toNanos() / 1e9;
    var window = new Window(experiment, service, level, before, age + before, latency);
    List<SimulatedQueue.Sent> requests = SimulatedQueue.play(window, seed, noise);
    var generator = new SimulatedGenerator(window, requests);
    var meters = new SimulatedMeters(window, requests);
    boolean died = window.death() < window.seconds() + BETWEEN_LEVELS + latency;
    truths.add(
        new Truth(
            died, stalledIn(window), service.leakMegabytes * window.seconds(), service.trouble));
    age =
        died
            ? WARM_UP.took().toSeconds()
            : window.age() + window.seconds() + BETWEEN_LEVELS + latency;
    return service.edit.apply(
        new LevelData(
            level.shape().level(),
            leadIn,
            level.window(),
            generator.result(late),
            meters.service(died),
            meters.backend(generator.lag(HarnessDelay.Kind.BACKEND_PAUSED)),
            RoleReadings.NONE,
            meters.snapshot(),
            meters.ticks(),
            died ? LevelData.Ending.CRASHED : ending));
  }

  List<Truth> truths() {
    return truths;
  }

  private static double stalledIn(Window window) {
    double longest = 0;
    double run = 0;
    for (double time = 0; time < window.seconds(); time += STEP) {
      boolean stalled = window.service().pastStall(window.age() + time) > window.age() + time;
      run = stalled && !excused(window, time) ? run + STEP : 0;
      longest = Math.max(longest, run);
    }
    return longest;
  }

  /** A goal with a recovery excuses what happens from just before a fault until that time is up. */
  private static boolean excused(Window window, double time) {
    ServiceGoal goal = window.experiment().goal();
    return goal != null
        && goal.recovery() != null
        && time >= goal.secondsJudged(window.experiment())
        && time < Event.lastEnd(Event.in(window.experiment())) + goal.recovery().toSeconds();
  }
}

package dev.asyncbench.run;

import dev.asyncbench.analysis.Observation;
import dev.asyncbench.experiment.Durations;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.placement.Launch;
import dev.asyncbench.store.NoiseFloor;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.FloorCheck;
import dev.asyncbench.validity.Problem;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The one loop that runs trials: those of a run, a search, a profile and a benchmark alike. */
final class TrialLoop {
  private final TrialQueue queue;
  private final boolean quick;
  private final Progress progress;

  /** Null for trials that are not stored. */
  private final @Nullable RunStore store;

  private final TimeLeft timeLeft;
  private @Nullable RetryBudget budget;
  private boolean lacksNoiseFloor;

  private TrialLoop(TrialQueue queue, boolean quick, Progress progress, @Nullable RunStore store) {
    this.queue = queue;
    this.quick = quick;
    this.progress = progress;
    this.store = store;
    timeLeft = new TimeLeft(quick);
  }

  /** Goes on from what is stored, and saves each trial as it ends. */
  static TrialLoop storing(
      StoredRun begun, RunStore store, TrialSource source, Launch launch, Progress progress) {
    boolean quick = begun.environment().quick();
    var queue = new TrialQueue(begun.experiment(), source, launch, begun.trials());
    var loop = new TrialLoop(queue, quick, progress, store);
    loop.lacksNoiseFloor =
        source.needsNoiseFloor()
            && (begun.noiseFloor() == null || !FloorCheck.sound(begun.noiseFloor()));
    return loop;
  }

  /** Only the source gets the trials. */
  static TrialLoop unstored(
      Experiment experiment, TrialSource source, Launch launch, boolean quick, Progress progress) {
    return new TrialLoop(
        new TrialQueue(experiment, source, launch, List.of()), quick, progress, null);
  }

  boolean hasWork() {
    return queue.next().isPresent();
  }

  /** Starts the countdown, where the levels can be foreseen. */
  void announce(Plan timing) {
    expect(queue.likely(), timing, timing.timeToSetUp());
  }

  /** After a role is lost, it can be called again with a new rig. */
  void runOn(Rig rig) throws IOException {
    if (budget == null) {
      budget = new RetryBudget(timeLeft.of(queue.likely(), rig.plan()), progress, System::nanoTime);
    }
    RetryBudget retries = budget;
    if (store != null && lacksNoiseFloor) {
      NoiseFloor floor = rig.measureNoiseFloor(() -> retries.awaitQuiet(rig::machineIsQuiet));
      store.save(floor);
      lacksNoiseFloor = !FloorCheck.sound(floor);
    }
    for (Optional<TrialPlan> next = queue.next(); next.isPresent(); next = queue.next()) {
      Trial trial = run(next.get(), rig, retries);
      queue.finished(trial);
      queue.summaryAfter(trial).ifPresent(summary -> progress.say("\n" + summary));
    }
  }

  private Trial run(TrialPlan plan, Rig rig, RetryBudget retries) throws IOException {
    List<TimeLeft.Likely> likely = queue.likely();
    expect(likely, rig.plan(), Duration.ZERO);
    Duration forLaterTrials = timeLeft.of(likely.stream().skip(1).toList(), rig.plan());
    long start = System.nanoTime();
    try (var running = new RunningTrial(rig, plan, quick)) {
      timeLeft.sawWarmUp(plan.service(), rig.plan(), since(start));
      long warm = System.nanoTime();
      plan.levels()
          .measureEach(
              (level, again) -> {
                progress.expectAtLeast(
                    forLaterTrials.plus(rig.plan().timeAt(plan.service(), List.of(level))));
                long began = System.nanoTime();
                Observation seen = running.measure(level, again);
                if (again) {
                  retries.spend(since(began));
                }
                switch (plan.levels()) {
                  case Levels.Listed _ -> sayProblems(level, seen);
                  case Levels.Search search -> sayVerdict(level, seen, search);
                }
                return seen;
              },
              () -> retries.awaitQuiet(running::machineIsQuiet),
              rig.experiment().changesOverTime());
      Trial trial = running.soFar();
      Map<String, String> logs = running.closeForLogs();
      if (store != null) {
        store.save(trial, logs);
      }
      if (plan.levels() instanceof Levels.Listed(List<Level> listed)) {
        timeLeft.sawLevels(plan.service(), listed, rig.plan(), since(warm));
      }
      return trial;
    }
  }

  private static Duration since(long nanoTime) {
    return Duration.ofNanos(System.nanoTime() - nanoTime);
  }

  private void expect(List<TimeLeft.Likely> trials, Plan timing, Duration beforeThem) {
    progress.expect(trials.isEmpty() ? null : timeLeft.of(trials, timing).plus(beforeThem));
  }

  private void sayVerdict(Level level, Observation seen, Levels.Search search) {
    progress.say(
        "  %s at %s for %s: %s"
            .formatted(
                seen.trial().service(),
                level.shape().label(),
                Durations.format(level.window()),
                search.verdictOn(seen)));
  }

  private void sayProblems(Level level, Observation seen) {
    if (seen.assessment().valid() && !seen.assessment().cpuWithheld()) {
      return;
    }
    for (Problem problem : seen.assessment().reasonsForAnotherTry()) {
      progress.say(
          "%s at %s, repeat %d: %s: %s"
              .formatted(
                  seen.trial().service(),
                  level.shape().label(),
                  seen.trial().repeat(),
                  problem.kind().key(),
                  problem.seen()));
    }
  }
}

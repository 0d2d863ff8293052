package dev.asyncbench.run;

import dev.asyncbench.analysis.Observation;
import dev.asyncbench.experiment.Durations;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.placement.Launch;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.NoiseFloor;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.FloorCheck;
import dev.asyncbench.validity.Problem;
import dev.asyncbench.validity.Validity;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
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

  private boolean lacksNoiseFloor;

  private TrialLoop(TrialQueue queue, boolean quick, Progress progress, @Nullable RunStore store) {
    this.queue = queue;
    this.quick = quick;
    this.progress = progress;
    this.store = store;
  }

  /** Goes on from what is stored, and saves each trial as it ends. */
  static TrialLoop storing(
      StoredRun begun, RunStore store, TrialSource source, Launch launch, Progress progress) {
    boolean quick = begun.environment().quick();
    var queue = new TrialQueue(begun.experiment(), source, launch, quick, begun.trials());
    var loop = new TrialLoop(queue, quick, progress, store);
    loop.lacksNoiseFloor = begun.noiseFloor() == null || !FloorCheck.sound(begun.noiseFloor());
    return loop;
  }

  /** Only the source gets the trials. */
  static TrialLoop unstored(
      Experiment experiment, TrialSource source, Launch launch, boolean quick, Progress progress) {
    return new TrialLoop(
        new TrialQueue(experiment, source, launch, quick, List.of()), quick, progress, null);
  }

  boolean hasWork() {
    return queue.next().isPresent();
  }

  /** Starts the countdown, where the levels are known. */
  void announce(Plan timing) {
    progress.expect(timeLeft(timing).orElse(null));
  }

  /** After a role is lost, it can be called again with a new rig. */
  void runOn(Rig rig) throws IOException {
    if (store != null && lacksNoiseFloor) {
      NoiseFloor floor = rig.measureNoiseFloor();
      store.save(floor);
      lacksNoiseFloor = !FloorCheck.sound(floor);
    }
    Duration estimated = Duration.ZERO;
    long start = System.nanoTime();
    for (Optional<TrialPlan> next = queue.next(); next.isPresent(); next = queue.next()) {
      double pace =
          estimated.isZero() ? 1 : (double) (System.nanoTime() - start) / estimated.toNanos();
      progress.expect(
          timeLeft(rig.plan())
              .map(left -> Duration.ofMillis((long) (left.toMillis() * pace)))
              .orElse(null));
      TrialPlan plan = next.get();
      estimated = estimated.plus(estimate(plan, rig.plan()).orElse(Duration.ZERO));
      queue.finished(plan, run(plan, rig));
    }
  }

  private Trial run(TrialPlan plan, Rig rig) throws IOException {
    List<Problem> problems = new ArrayList<>();
    try (var running = new RunningTrial(rig, plan, quick)) {
      plan.levels()
          .measureEach(
              level -> {
                LevelData data = running.measure(level);
                Trial soFar = running.soFar();
                var seen =
                    new Observation(
                        soFar, data, Validity.assess(level.asSent(rig.experiment()), soFar, data));
                switch (plan.levels()) {
                  case Levels.Listed _ -> problems.addAll(seen.assessment().problems());
                  case Levels.Search search -> sayVerdict(level, seen, search);
                }
                return seen;
              });
      Trial trial = running.soFar();
      Map<String, String> logs = running.closeForLogs();
      if (store != null) {
        store.save(trial, logs);
      }
      problems.forEach(problem -> sayProblem(trial, problem));
      return trial;
    }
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

  private void sayProblem(Trial trial, Problem problem) {
    progress.say(
        "%s, repeat %d: %s: %s"
            .formatted(trial.service(), trial.repeat(), problem.kind().key(), problem.seen()));
  }

  private Optional<Duration> timeLeft(Plan timing) {
    return queue
        .remaining()
        .flatMap(plan -> estimate(plan, timing).stream())
        .reduce(Duration::plus);
  }

  /** Empty for a search, whose length is not known. */
  private static Optional<Duration> estimate(TrialPlan plan, Plan timing) {
    return plan.levels() instanceof Levels.Listed(List<Level> levels)
        ? Optional.of(timing.estimate(plan.service(), levels))
        : Optional.empty();
  }
}

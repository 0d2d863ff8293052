package dev.asyncbench.run;

import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.FloorCheck;
import dev.asyncbench.validity.Problem;
import dev.asyncbench.validity.Validity;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Optional;

/** Works through the trials that a run still lacks, trying an invalid one once more. */
final class Trials {
  private final StoredRun stored;
  private final RunStore store;
  private final Progress progress;
  private final Plan plan;
  private final Deque<Attempt> waiting = new ArrayDeque<>();

  private record Attempt(Plan.Turn turn, int position, int number) {}

  Trials(StoredRun stored, RunStore store, Progress progress) {
    this.stored = stored;
    this.store = store;
    this.progress = progress;
    plan = Plan.of(stored.experiment(), false);
    int position = 0;
    for (Plan.Turn turn : plan.turns()) {
      position++;
      Optional<Trial> last =
          stored.trials().stream()
              .filter(
                  trial ->
                      trial.repeat() == turn.repeat()
                          && trial.service().equals(turn.service().name()))
              .max(Comparator.comparingInt(Trial::attempt));
      if (last.isEmpty() || deservesAnother(last.get())) {
        waiting.add(new Attempt(turn, position, last.map(Trial::attempt).orElse(0) + 1));
      }
    }
    progress.expect(remaining());
  }

  boolean remain() {
    return !waiting.isEmpty();
  }

  void runOn(Rig rig) throws IOException {
    if (stored.noiseFloor() == null || !FloorCheck.sound(stored.noiseFloor())) {
      store.save(rig.measureNoiseFloor());
    }
    Duration estimated = Duration.ZERO;
    long start = System.nanoTime();
    while (!waiting.isEmpty()) {
      double pace =
          estimated.isZero() ? 1 : (double) (System.nanoTime() - start) / estimated.toNanos();
      progress.expect(Duration.ofMillis((long) (remaining().toMillis() * pace)));
      Attempt attempt = waiting.removeFirst();
      Trial trial = run(rig, attempt);
      estimated = estimated.plus(plan.estimate(attempt.turn().service()));
      for (Problem problem : Validity.problems(stored.experiment(), trial)) {
        progress.say(
            "%s, repeat %d: %s: %s"
                .formatted(trial.service(), trial.repeat(), problem.kind().key(), problem.seen()));
      }
      if (deservesAnother(trial)) {
        waiting.addFirst(new Attempt(attempt.turn(), attempt.position(), 2));
      }
    }
  }

  private Trial run(Rig rig, Attempt attempt) throws IOException {
    Plan.Turn turn = attempt.turn();
    String label =
        "trial %d/%d%s, %s"
            .formatted(
                attempt.position(),
                plan.turns().size(),
                attempt.number() > 1 ? " again" : "",
                turn.service().name());
    try (var bout =
        new Bout(rig, turn.service(), turn.seed(), label, stored.environment().quick())) {
      stored.experiment().load().levels().forEach(bout::measure);
      Trial trial = bout.asTrial(turn.repeat(), attempt.number());
      store.save(trial, bout.closeForLogs());
      return trial;
    }
  }

  private boolean deservesAnother(Trial trial) {
    return trial.attempt() == 1
        && !stored.environment().quick()
        && !Validity.problems(stored.experiment(), trial).isEmpty();
  }

  private Duration remaining() {
    return waiting.stream()
        .map(attempt -> plan.estimate(attempt.turn().service()))
        .reduce(Duration.ZERO, Duration::plus);
  }
}

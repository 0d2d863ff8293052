package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.placement.Launch;
import dev.asyncbench.store.Trial;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The trials that a study still lacks, in order. A trial leaves it only when it has finished. */
final class TrialQueue {
  private final Experiment experiment;
  private final TrialSource source;
  private final Launch launch;
  private final Levels asWritten;
  private final int turns;
  private final Deque<Waiting> waiting = new ArrayDeque<>();

  private record Waiting(Turn turn, int attempt) {}

  /**
   * Leaves out what is done.
   *
   * @param stored the trials of a run that is resumed
   */
  TrialQueue(
      Experiment experiment, TrialSource source, Launch launch, boolean quick, List<Trial> stored) {
    this.experiment = experiment;
    this.source = source;
    this.launch = launch;
    List<Level> levels = Level.listedIn(experiment.load());
    asWritten = new Levels.Listed(quick ? levels.stream().map(Level::once).toList() : levels);
    stored.forEach(source::finished);
    List<Turn> all = Turn.all(experiment, source.rounds(experiment));
    turns = all.size();
    for (Turn turn : all) {
      Optional<Trial> last =
          stored.stream().filter(turn::isOf).max(Comparator.comparingInt(Trial::attempt));
      var next = new Waiting(turn, last.map(Trial::attempt).orElse(0) + 1);
      if (last.isEmpty() || planOf(next).filter(plan -> retried(plan, last.get())).isPresent()) {
        waiting.add(next);
      }
    }
  }

  /** As far as they are known: a source may decide on later trials from earlier ones. */
  Stream<TrialPlan> remaining() {
    return waiting.stream().flatMap(each -> planOf(each).stream());
  }

  /** The same one, until it has {@link #finished}. */
  Optional<TrialPlan> next() {
    return remaining().findFirst();
  }

  void finished(TrialPlan plan, Trial trial) {
    // Turns ahead of it are those for which the source wanted no trial.
    Turn turn;
    do {
      turn = waiting.removeFirst().turn();
    } while (!turn.isOf(trial));
    source.finished(trial);
    if (retried(plan, trial)) {
      waiting.addFirst(new Waiting(turn, trial.attempt() + 1));
    }
  }

  private boolean retried(TrialPlan plan, Trial trial) {
    return SecondTries.forTrial(experiment, plan.levels(), trial);
  }

  private Optional<TrialPlan> planOf(Waiting each) {
    Turn turn = each.turn();
    String label =
        "trial %d/%d%s, %s"
            .formatted(
                turn.position(), turns, each.attempt() > 1 ? " again" : "", turn.service().name());
    return source.plan(
        new TrialPlan(
            turn.service(), turn.repeat(), each.attempt(), turn.seed(), launch, asWritten, label));
  }
}

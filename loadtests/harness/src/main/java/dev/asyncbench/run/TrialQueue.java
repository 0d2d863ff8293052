package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.placement.Launch;
import dev.asyncbench.store.Trial;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** The trials that a study still lacks, in order. A trial leaves it only when it has finished. */
final class TrialQueue {
  private final TrialSource source;
  private final Launch launch;
  private final Levels asWritten;
  private final int turns;
  private final Deque<Turn> waiting = new ArrayDeque<>();

  /**
   * Leaves out what is done.
   *
   * @param stored the trials of a run that is resumed
   */
  TrialQueue(Experiment experiment, TrialSource source, Launch launch, List<Trial> stored) {
    this.source = source;
    this.launch = launch;
    asWritten = new Levels.Listed(Level.listedIn(experiment.load()));
    stored.forEach(source::finished);
    List<Turn> all = Turn.all(experiment, source.rounds(experiment));
    turns = all.size();
    all.stream().filter(turn -> stored.stream().noneMatch(turn::isOf)).forEach(waiting::add);
  }

  /** The same one, until it has {@link #finished}. */
  Optional<TrialPlan> next() {
    return waiting.stream().flatMap(turn -> source.plan(asWritten(turn)).stream()).findFirst();
  }

  /** A guess, since a source may decide on later trials from earlier ones. */
  List<TimeLeft.Likely> likely() {
    return waiting.stream()
        .map(turn -> new TimeLeft.Likely(turn.service(), source.likelyLevels(asWritten(turn))))
        .filter(trial -> !trial.levels().isEmpty())
        .toList();
  }

  void finished(Trial trial) {
    // Turns ahead of it are those for which the source wanted no trial.
    Turn turn;
    do {
      turn = waiting.removeFirst();
    } while (!turn.isOf(trial));
    source.finished(trial);
  }

  /** What the source has to say, if that trial ended a round and another round follows. */
  Optional<String> summaryAfter(Trial trial) {
    return next()
        .filter(plan -> plan.repeat() > trial.repeat())
        .flatMap(_ -> source.betweenRounds());
  }

  private TrialPlan asWritten(Turn turn) {
    String label = "trial %d/%d, %s".formatted(turn.position(), turns, turn.service().name());
    return new TrialPlan(turn.service(), turn.repeat(), turn.seed(), launch, asWritten, label);
  }
}

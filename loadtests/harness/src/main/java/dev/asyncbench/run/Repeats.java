package dev.asyncbench.run;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Narrowing;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An experiment's trials as it describes them: all its repeats, or those that its precision needs.
 */
public final class Repeats implements TrialSource {
  private final Experiment experiment;
  private final Supplier<StoredRun> stored;
  private final Function<Results, Optional<String>> summary;
  private int finished;
  private int judgedAt;

  /** From judging a repeat until its summary, which spares reading the run twice. */
  private @Nullable Results judged;

  private boolean over;
  private int likely;

  Repeats(
      Experiment experiment,
      Supplier<StoredRun> stored,
      Function<Results, Optional<String>> summary) {
    this.experiment = experiment;
    this.stored = stored;
    this.summary = summary;
    likely = experiment.repeats();
  }

  /** With nothing said between repeats. */
  static Repeats of(StoredRun begun, Path directory) {
    return new Repeats(begun.experiment(), () -> RunStore.open(directory), _ -> Optional.empty());
  }

  /** With a summary of the results so far after each repeat but the last. */
  public static Repeats of(StoredRun begun, Path directory, Function<Results, String> summary) {
    return new Repeats(
        begun.experiment(), () -> RunStore.open(directory), summary.andThen(Optional::of));
  }

  @Override
  public Optional<TrialPlan> plan(TrialPlan asWritten) {
    judgeWidth();
    return over ? Optional.empty() : Optional.of(asWritten);
  }

  @Override
  public List<Level> likelyLevels(TrialPlan asWritten) {
    judgeWidth();
    return asWritten.repeat() <= likely ? TrialSource.super.likelyLevels(asWritten) : List.of();
  }

  @Override
  public void finished(Trial trial) {
    finished++;
    judged = null;
  }

  @Override
  public Optional<String> betweenRounds() {
    Results soFar = judged != null ? judged : Analysis.of(stored.get());
    judged = null;
    return summary.apply(soFar);
  }

  /** Only between repeats, so that every service has as many trials as the others. */
  private void judgeWidth() {
    if (experiment.precision() != null
        && finished != judgedAt
        && finished % experiment.services().size() == 0) {
      judgedAt = finished;
      judged = Analysis.of(stored.get());
      Narrowing narrowing = Narrowing.of(judged).orElseThrow();
      over = narrowing.over();
      likely = narrowing.likelyRepeats(experiment.repeats());
    }
  }
}

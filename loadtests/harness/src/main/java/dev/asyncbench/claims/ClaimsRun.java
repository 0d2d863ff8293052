package dev.asyncbench.claims;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.machine.MachineLock;
import dev.asyncbench.machine.Shutdown;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.run.Destinations;
import dev.asyncbench.run.Environments;
import dev.asyncbench.run.Plan;
import dev.asyncbench.run.Progress;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.store.RunStore;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Measures whatever a folder of claims still lacks, and rewrites its reports after each claim. */
public final class ClaimsRun {
  private final ClaimsFolder folder;
  private final PrintWriter err;
  private final Progress progress;
  private final RunOptions options;
  private @Nullable Runner runner;

  /**
   * How a run ended.
   *
   * @param failures one message for each claim that the harness or the machine could not finish
   */
  public record Ending(Verdicts verdicts, List<String> failures) {}

  public ClaimsRun(ClaimsFolder folder, PrintWriter err, RunOptions options) {
    this.folder = folder;
    this.err = err;
    this.progress = new Progress(err);
    this.options = options;
  }

  /** Refuses a claim that may not or cannot run here. It starts and writes nothing. */
  public static void admit(Claim claim, RunOptions options) {
    switch (claim.subject()) {
      case Subject.UnderLoad(Experiment experiment) -> Runner.admit(experiment, options);
      case Subject.Benchmark benchmark -> jmh().requireMethods(benchmark, claim.file());
    }
  }

  /** About how long a claim takes on its own, if no trial has to be tried again. */
  public static Duration estimate(Claim claim) {
    return switch (claim.subject()) {
      case Subject.UnderLoad(Experiment experiment) -> Plan.of(experiment, false).estimate();
      case Subject.Benchmark benchmark -> Jmh.estimate(benchmark);
    };
  }

  /** Goes on with a run that was stopped. The folder may be anyone's, so little is trusted. */
  public Ending resume() {
    for (ClaimsFolder.Entry entry : folder.entries()) {
      Claim claim = folder.claim(entry);
      if (claim.subject() instanceof Subject.UnderLoad(Experiment experiment)
          && (folder.begun(entry)
              ? !Environments.madeHere(RunStore.open(folder.folderOf(entry)))
              : !Destinations.describe(experiment).isEmpty())) {
        throw new BadInput(
            "%s: this claim was begun on another machine, or names commands or addresses that a stored folder cannot vouch for. Read its file, then check it afresh with `asyncbench claims FILE`."
                .formatted(claim.file()));
      }
      admit(claim, options);
    }
    return complete();
  }

  /** A claim that fails to run is left inconclusive, so that it does not cost the others. */
  public Ending complete() {
    List<ClaimsFolder.Entry> entries = folder.entries();
    List<Judgement> judgements = new ArrayList<>(folder.rebuild().judgements());
    List<Duration> times = judgements.stream().map(each -> estimate(each.claim())).toList();
    List<String> failures = new ArrayList<>();
    try {
      for (int i = 0; i < entries.size(); i++) {
        ClaimsFolder.Entry entry = entries.get(i);
        Duration left = times.stream().skip(i).reduce(Duration.ZERO, Duration::plus);
        progress.say(
            "Claim %d of %d: %s (about %s left in all)"
                .formatted(i + 1, entries.size(), entry.id(), Progress.clock(left)));
        try {
          measure(entry, judgements.get(i).claim());
        } catch (HarnessFailure | IOException failure) {
          if (Thread.currentThread().isInterrupted() || Shutdown.underWay()) {
            throw new HarnessFailure("The run was interrupted.", failure);
          }
          failures.add(entry.id() + " could not be finished: " + failure.getMessage());
          progress.say(failures.getLast());
          closeRunner();
        }
        Judgement judgement = folder.judge(entry);
        judgements.set(i, judgement);
        folder.write(judgements);
        progress.say(
            "%s: %s. %s"
                .formatted(entry.id(), judgement.verdict().key(), ClaimWords.deciding(judgement)));
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new HarnessFailure("The run was interrupted.", interrupted);
    } finally {
      closeRunner();
    }
    return new Ending(new Verdicts(List.copyOf(judgements)), List.copyOf(failures));
  }

  private void measure(ClaimsFolder.Entry entry, Claim claim)
      throws IOException, InterruptedException {
    Path directory = folder.folderOf(entry);
    switch (claim.subject()) {
      case Subject.UnderLoad _ when folder.begun(entry) -> runner().complete(directory);
      case Subject.UnderLoad(Experiment experiment) -> runner().run(experiment, directory);
      case Subject.Benchmark benchmark -> {
        // An open runner keeps a generator alive, and confines whatever it starts to one CPU.
        closeRunner();
        try (var _ = MachineLock.acquire(progress::say)) {
          jmh().run(benchmark, directory, progress);
        }
      }
    }
  }

  private Runner runner() {
    if (runner == null) {
      runner = Runner.open(err, options);
    }
    return runner;
  }

  private void closeRunner() {
    Runner open = runner;
    runner = null;
    if (open != null) {
      open.close();
    }
  }

  private static Jmh jmh() {
    Installation installation = Installation.find();
    return new Jmh(installation.java(), installation.jar("micro"));
  }
}

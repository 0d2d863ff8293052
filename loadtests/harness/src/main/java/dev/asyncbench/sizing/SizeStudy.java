package dev.asyncbench.sizing;

import dev.asyncbench.analysis.History;
import dev.asyncbench.capacity.RateTrial;
import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.input.UserText;
import dev.asyncbench.report.Report;
import dev.asyncbench.run.Progress;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.run.TrialRunner;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.study.Study;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What {@code size} stores: its terms, and for each service a folder with a stored run of each
 * value that was tried.
 */
public record SizeStudy(Path directory) implements Study {
  public static boolean isAt(Path directory) {
    return Files.isRegularFile(directory.resolve(SizeTerms.FILE));
  }

  /** Runs into the folder, which is new or empty. */
  public void run(TrialRunner runner, SizePlan plan, PrintWriter log) throws IOException {
    for (int index = 0; index < plan.experiments().size(); index++) {
      runner.begin(plan.experiments().get(index), Size.folderOf(directory, index));
    }
    plan.terms().write(directory);
    complete(runner, new Progress(log));
  }

  @Override
  public Report report() {
    SizeTerms terms = SizeTerms.read(directory);
    return new SizeReport(
        terms,
        IntStream.range(0, terms.subjects().size())
            .mapToObj(index -> Size.read(directory, terms, index, List.of()))
            .toList());
  }

  @Override
  public List<String> resume(RunOptions options, Consent consent, PrintWriter log) {
    for (int index = 0; index < SizeTerms.read(directory).subjects().size(); index++) {
      Path folder = Size.folderOf(directory, index);
      StoredRun begun = RunStore.open(folder);
      consent.obtain(begun, folder);
      Runner.admit(begun.experiment(), options);
    }
    try (Runner runner = Runner.open(log, options)) {
      complete(runner, new Progress(log));
    }
    return List.of();
  }

  @Override
  public StoredRun comparableRun() {
    throw new BadInput(
        "%s: this is a search for a size, whose trials have different settings, so it cannot be rerun or compared. Search again with the `asyncbench size` command that its report gives."
            .formatted(directory));
  }

  private void complete(TrialRunner runner, Progress progress) {
    SizeTerms terms = SizeTerms.read(directory);
    for (int index = 0; index < terms.subjects().size(); index++) {
      Path folder = Size.folderOf(directory, index);
      Size size = Size.read(directory, terms, index, List.of());
      if (size.next().isPresent()) {
        runner.requireSameEnvironment(size.begun(), folder);
      }
      for (; size.next().isPresent(); size = Size.read(directory, terms, index, size.tries())) {
        SizeSearch.Try what = size.next().get();
        progress.say(
            "%s %s = %s"
                .formatted(
                    what.confirming() ? "Confirming" : "Probing",
                    UserText.safe(terms.key()),
                    size.setting().text(what.value())));
        Experiment experiment =
            size.subject()
                .with(size.setting().text(what.value()), folder.resolve(RunStore.EXPERIMENT));
        History history = Size.history(size.tries(), what.value());
        runTry(
            runner,
            what.confirming()
                ? experiment.resized(
                    terms.goal().windowToConfirm(terms.confirmation(), terms.rate(), history), 1)
                : experiment,
            Size.folderOf(folder, size.tries().size(), what),
            begun -> new RateTrial(begun, terms.goal(), what.confirming(), history));
      }
    }
  }

  /**
   * A try that was stopped has no trial, and is begun again from the experiment that the user
   * allowed.
   */
  private static void runTry(
      TrialRunner runner,
      Experiment experiment,
      Path folder,
      Function<StoredRun, RateTrial> trial) {
    try {
      Files.deleteIfExists(folder.resolve(RunStore.ENVIRONMENT));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    runner.begin(experiment, folder);
    StoredRun begun = RunStore.openSearch(folder);
    runner.run(begun, folder, trial.apply(begun));
  }
}

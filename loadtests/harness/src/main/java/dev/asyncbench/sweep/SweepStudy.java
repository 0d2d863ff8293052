package dev.asyncbench.sweep;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Sweep;
import dev.asyncbench.report.Report;
import dev.asyncbench.report.RunReport;
import dev.asyncbench.run.Destinations;
import dev.asyncbench.run.Plan;
import dev.asyncbench.run.Progress;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.store.StoredFile;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.StoredValue;
import dev.asyncbench.study.ExperimentStudy;
import dev.asyncbench.study.Study;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** What {@code run} stores for a sweep: its keys, and a whole stored run for each combination. */
public record SweepStudy(Path directory) implements Study {
  private static final String FILE = "sweep.json";
  private static final int FORMAT = 1;

  public static boolean isAt(Path directory) {
    return Files.isRegularFile(directory.resolve(FILE));
  }

  /** About how long it takes, if no trial has to be tried again. */
  public static Duration estimate(List<Experiment> combinations, boolean quick) {
    return combinations.stream()
        .map(each -> Plan.of(each, quick).estimate())
        .reduce(Duration.ZERO, Duration::plus);
  }

  static String folderOf(int combination) {
    return String.format(Locale.ROOT, "%03d", combination + 1);
  }

  /**
   * Stores every combination before any runs, so that later edits to their files change nothing.
   */
  public void run(Runner runner, Sweep sweep, PrintWriter log) throws IOException {
    for (int index = 0; index < sweep.combinations().size(); index++) {
      runner.begin(sweep.combinations().get(index), directory.resolve(folderOf(index)));
    }
    ObjectNode root = StoredFile.newObject().put("format", FORMAT);
    ArrayNode keys = root.putArray("keys");
    sweep
        .keys()
        .forEach(
            key ->
                key.values()
                    .forEach(keys.addObject().put("name", key.name()).putArray("values")::add));
    StoredFile.write(directory.resolve(FILE), root);
    complete(runner, new Progress(log));
  }

  @Override
  public Report report() {
    return new SweepReport(
        keys(), runs().stream().map(ExperimentStudy::read).map(RunReport::of).toList());
  }

  @Override
  public Report report(String baseline) {
    return new SweepReport(
        keys(), runs().stream().map(each -> RunReport.of(each.read()).against(baseline)).toList());
  }

  @Override
  public List<String> resume(RunOptions asked, Consent consent, PrintWriter log) {
    Set<List<String>> allowed = new HashSet<>();
    RunOptions options = asked;
    for (ExperimentStudy each : runs()) {
      StoredRun begun = each.read();
      if (allowed.add(Destinations.describe(begun.experiment()))) {
        consent.obtain(begun, each.directory());
      }
      options = asked.withQuick(begun.environment().quick());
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
        "%s: this is a sweep, with a stored run in each numbered folder. Give one of those, such as %s."
            .formatted(directory, directory.resolve(folderOf(0))));
  }

  private void complete(Runner runner, Progress progress) {
    List<Sweep.Key> keys = keys();
    List<ExperimentStudy> runs = runs();
    List<Duration> times = runs.stream().map(each -> timeLeftIn(each.read())).toList();
    for (int index = 0; index < runs.size(); index++) {
      if (times.get(index).isPositive()) {
        progress.say(
            "Combination %d of %d: %s (about %s left in all)"
                .formatted(
                    index + 1,
                    runs.size(),
                    Sweep.label(keys, index).replaceAll("\\p{Cc}", "?"),
                    Progress.clock(
                        times.stream().skip(index).reduce(Duration.ZERO, Duration::plus))));
        ExperimentStudy each = runs.get(index);
        StoredRun begun = each.read();
        runner.resume(begun, each.directory(), each.trials(begun));
      }
    }
  }

  private static Duration timeLeftIn(StoredRun run) {
    return Analysis.of(run).complete()
        ? Duration.ZERO
        : estimate(List.of(run.experiment()), run.environment().quick());
  }

  private List<ExperimentStudy> runs() {
    return IntStream.range(0, Sweep.sizeOf(keys()))
        .mapToObj(index -> new ExperimentStudy(directory.resolve(folderOf(index))))
        .toList();
  }

  private List<Sweep.Key> keys() {
    return StoredFile.read(
        directory.resolve(FILE),
        FORMAT,
        stored -> {
          List<Sweep.Key> keys =
              stored
                  .get("keys")
                  .list(
                      key ->
                          new Sweep.Key(
                              key.get("name").text(), key.get("values").list(StoredValue::text)));
          if (keys.isEmpty()
              || Sweep.sizeOf(keys) == 0
              || Sweep.sizeOf(keys) > Sweep.MOST_COMBINATIONS) {
            throw new IllegalArgumentException("its keys make no combination, or too many");
          }
          return keys;
        });
  }
}

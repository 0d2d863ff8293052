package dev.asyncbench.store;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Experiment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A run's trials, each in a numbered folder that appears whole or not at all. */
record TrialFolders(Path directory) {
  private static final String TRIAL = "trial.json.gz";

  void save(Trial trial, Map<String, String> logs) throws IOException {
    String name =
        String.format(
            Locale.ROOT,
            "%04d-%s-%d%s",
            folders().stream().mapToInt(TrialFolders::numberOf).max().orElse(0) + 1,
            RunFolder.slug(trial.service()),
            trial.repeat(),
            trial.attempt() > 1 ? "-again" : "");
    Path folder = Files.createDirectories(directory.resolve(RunStore.UNFINISHED));
    try (Stream<Path> leftovers = Files.list(folder)) {
      for (Path leftover : leftovers.toList()) {
        Files.delete(leftover);
      }
    }
    StoredFile.write(folder.resolve(TRIAL), TrialFormat.write(trial));
    Files.writeString(folder.resolve("latency.hlog"), HistogramLog.of(trial));
    for (Map.Entry<String, String> log : logs.entrySet()) {
      if (!log.getValue().isEmpty()) {
        Files.writeString(folder.resolve(log.getKey() + ".log"), log.getValue());
      }
    }
    Files.move(folder, folder.resolveSibling(name), StandardCopyOption.ATOMIC_MOVE);
  }

  /**
   * In the order that they ran.
   *
   * @param listedLevels whether each must have the experiment's levels, and not a search's own
   */
  List<Trial> read(Experiment experiment, boolean listedLevels) {
    List<Trial> trials = new ArrayList<>();
    Map<String, Path> seen = new HashMap<>();
    for (Path folder : folders()) {
      Trial trial = read(folder.resolve(TRIAL), experiment, listedLevels);
      String name =
          "%s, repeat %d, attempt %d".formatted(trial.service(), trial.repeat(), trial.attempt());
      // A search may measure a service more than once in a repeat.
      Path earlier = seen.putIfAbsent(listedLevels ? name : name + trial.started(), folder);
      if (earlier != null) {
        throw new BadInput(
            "%s and %s both hold the trial of %s, which can count only once. Move the copy out of %s."
                .formatted(earlier, folder, name, directory));
      }
      trials.add(trial);
    }
    return List.copyOf(trials);
  }

  private static Trial read(Path file, Experiment experiment, boolean listedLevels) {
    Trial trial = StoredFile.read(file, TrialFormat::readTrial);
    if (experiment.services().stream().noneMatch(each -> each.name().equals(trial.service()))) {
      throw StoredFile.damaged(file, "its service is not one of " + RunStore.EXPERIMENT);
    }
    List<Double> levels = trial.levels().stream().map(LevelData::load).toList();
    if (listedLevels && !levels.equals(experiment.load().levels())) {
      throw StoredFile.damaged(
          file,
          "its levels are not those of %s, and only a capacity search chooses its own"
              .formatted(RunStore.EXPERIMENT));
    }
    return trial;
  }

  private List<Path> folders() {
    if (!Files.isDirectory(directory)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(directory)) {
      return entries
          .filter(
              entry -> entry.toFile().getName().matches("\\d{4,8}-.*") && Files.isDirectory(entry))
          .sorted(
              Comparator.comparingInt(TrialFolders::numberOf)
                  .thenComparing(Comparator.naturalOrder()))
          .toList();
    } catch (IOException failure) {
      throw StoredFile.damaged(directory, "it cannot be listed");
    }
  }

  private static int numberOf(Path folder) {
    String name = folder.toFile().getName();
    return Integer.parseInt(name.substring(0, name.indexOf('-')));
  }
}

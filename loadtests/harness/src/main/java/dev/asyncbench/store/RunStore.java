package dev.asyncbench.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.experiment.ExperimentWriter;
import dev.asyncbench.role.Json;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Reads and writes the files of a stored run. Each appears whole or not at all. */
public final class RunStore {
  public static final String EXPERIMENT = "experiment.yaml";
  public static final String ENVIRONMENT = "environment.json";

  /** What a capacity search looked for. A folder with this file holds a search. */
  public static final String GOAL = "capacity-goal.json";

  /** The list of a run of claims. */
  public static final String CLAIMS = "claims.json";

  private static final String TRIALS = "trials";
  private static final String NOISE_FLOOR = "noise-floor.json.gz";
  private static final String TRIAL = "trial.json.gz";
  private static final String UNFINISHED = ".unfinished";
  private static final int MOST_BYTES = 128 << 20;

  private final Path directory;

  public RunStore(Path directory) {
    this.directory = directory;
  }

  /** Reads a run, finished or not, and executes nothing. */
  public static StoredRun open(Path directory) {
    if (holdsSearch(directory)) {
      throw new BadInput(
          "%s: this is a capacity search, whose trials share no levels, so it cannot be rerun, resumed or compared. Rebuild its reports with `asyncbench report`, or search again with the `asyncbench capacity` command that its report gives."
              .formatted(directory));
    }
    return open(directory, true);
  }

  public static boolean holdsSearch(Path directory) {
    return Files.exists(directory.resolve(GOAL));
  }

  /** Reads a capacity search, each of whose trials chose its own levels. */
  public static StoredRun openSearch(Path directory) {
    return open(directory, false);
  }

  private static StoredRun open(Path directory, boolean fixedLevels) {
    if (Files.exists(directory.resolve(CLAIMS))) {
      throw new BadInput(
          "%s: this is a run of claims, with a stored run in each claim's folder. Give one of those folders, or check the claims again with `asyncbench claims`."
              .formatted(directory));
    }
    if (!Files.isRegularFile(directory.resolve(ENVIRONMENT))) {
      throw new BadInput(
          "%s: not a stored run, since it has no %s. Give the folder that a run wrote, such as results/<time>-<name>."
              .formatted(directory, ENVIRONMENT));
    }
    Environment environment = readEnvironment(directory.resolve(ENVIRONMENT));
    Experiment experiment = ExperimentReader.read(directory.resolve(EXPERIMENT));
    Path noise = directory.resolve(TRIALS).resolve(NOISE_FLOOR);
    List<Trial> trials = new RunStore(directory).readTrials(experiment, fixedLevels);
    return new StoredRun(
        experiment,
        environment,
        Files.exists(noise) ? read(noise, NoiseFloor.class) : null,
        trials);
  }

  public void begin(Experiment experiment, Environment environment) throws IOException {
    if (Files.exists(directory.resolve(ENVIRONMENT))) {
      throw RunFolder.notEmpty(directory);
    }
    Files.createDirectories(directory.resolve(TRIALS));
    ExperimentWriter.write(experiment, directory);
    save(environment);
  }

  /** Adds a sentence for the report to the stored environment. */
  public void note(String sentence) throws IOException {
    save(readEnvironment(directory.resolve(ENVIRONMENT)).withNote(sentence));
  }

  private void save(Environment environment) throws IOException {
    writeWhole(
        directory.resolve(ENVIRONMENT),
        (Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(environment) + "\n")
            .getBytes(UTF_8));
  }

  public void save(NoiseFloor noiseFloor) throws IOException {
    writeWhole(directory.resolve(TRIALS).resolve(NOISE_FLOOR), compressed(noiseFloor));
  }

  /** Saves a trial with the logs of the processes that took part, by role. */
  public void save(Trial trial, Map<String, String> logs) throws IOException {
    String name =
        String.format(
            Locale.ROOT,
            "%04d-%s-%d%s",
            nextTrialNumber(),
            RunFolder.slug(trial.service()),
            trial.repeat(),
            trial.attempt() > 1 ? "-again" : "");
    Path folder = Files.createDirectories(directory.resolve(TRIALS).resolve(UNFINISHED));
    try (Stream<Path> leftovers = Files.list(folder)) {
      for (Path leftover : leftovers.toList()) {
        Files.delete(leftover);
      }
    }
    Files.write(folder.resolve(TRIAL), compressed(trial));
    Files.writeString(folder.resolve("latency.hlog"), HistogramLog.of(trial));
    for (Map.Entry<String, String> log : logs.entrySet()) {
      if (!log.getValue().isEmpty()) {
        Files.writeString(folder.resolve(log.getKey() + ".log"), log.getValue());
      }
    }
    Files.move(folder, folder.resolveSibling(name), StandardCopyOption.ATOMIC_MOVE);
  }

  private int nextTrialNumber() {
    return trialFolders().stream().mapToInt(RunStore::numberOf).max().orElse(0) + 1;
  }

  private static int numberOf(Path trialFolder) {
    String name = trialFolder.toFile().getName();
    return Integer.parseInt(name.substring(0, name.indexOf('-')));
  }

  private List<Path> trialFolders() {
    Path trials = directory.resolve(TRIALS);
    if (!Files.isDirectory(trials)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(trials)) {
      return entries
          .filter(
              entry -> entry.toFile().getName().matches("\\d{4,8}-.*") && Files.isDirectory(entry))
          .sorted(
              Comparator.comparingInt(RunStore::numberOf).thenComparing(Comparator.naturalOrder()))
          .toList();
    } catch (IOException failure) {
      throw damaged(trials, "it cannot be listed");
    }
  }

  private static Environment readEnvironment(Path file) {
    JsonNode format = read(file, JsonNode.class).path("format");
    if (!format.isInt()) {
      throw damaged(file, "it has no format number");
    }
    if (format.intValue() > Environment.FORMAT) {
      throw new BadInput(
          "%s: the run is in format %d, and this asyncbench reads up to format %d. Open it with a newer asyncbench."
              .formatted(file, format.intValue(), Environment.FORMAT));
    }
    return read(file, Environment.class);
  }

  private List<Trial> readTrials(Experiment experiment, boolean fixedLevels) {
    List<Trial> trials = new ArrayList<>();
    Map<String, Path> seen = new HashMap<>();
    for (Path folder : trialFolders()) {
      Trial trial = readTrial(folder.resolve(TRIAL), experiment, fixedLevels);
      String name =
          "%s, repeat %d, attempt %d".formatted(trial.service(), trial.repeat(), trial.attempt());
      // A search may measure a service more than once in a repeat.
      Path earlier = seen.putIfAbsent(fixedLevels ? name : name + trial.started(), folder);
      if (earlier != null) {
        throw new BadInput(
            "%s and %s both hold the trial of %s, which can count only once. Move the copy out of %s."
                .formatted(earlier, folder, name, directory.resolve(TRIALS)));
      }
      trials.add(trial);
    }
    return List.copyOf(trials);
  }

  private static Trial readTrial(Path file, Experiment experiment, boolean fixedLevels) {
    Trial trial = read(file, Trial.class);
    boolean belongs =
        experiment.services().stream().anyMatch(service -> service.name().equals(trial.service()))
            && (!fixedLevels
                || trial.levels().stream()
                    .map(LevelData::load)
                    .toList()
                    .equals(experiment.load().levels()));
    if (!belongs) {
      throw damaged(file, "its service or levels are not those of " + EXPERIMENT);
    }
    return trial;
  }

  /** Reads one JSON file of a run, and names it and the cause if it is damaged. */
  public static <T> T read(Path file, Class<T> type) {
    try (InputStream raw = Files.newInputStream(file);
        InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
      byte[] bytes = in.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        throw damaged(file, "it holds more than " + (MOST_BYTES >> 20) + " MB");
      }
      return Packing.readerFor(type)
          .readValue(Migration.toCurrent(Json.MAPPER.readTree(bytes), type));
    } catch (NoSuchFileException missing) {
      throw damaged(file, "it is missing");
    } catch (EOFException cutShort) {
      throw damaged(file, "it is cut short");
    } catch (IOException failure) {
      throw damaged(file, "it is damaged or unreadable (" + failure.getMessage() + ")");
    } catch (JacksonException failure) {
      if (Memory.ranOut(failure)) {
        throw failure;
      }
      throw damaged(
          file,
          "it is damaged or cut short ("
              + failure.getOriginalMessage().lines().findFirst().orElse("")
              + ")");
    }
  }

  private static BadInput damaged(Path file, String cause) {
    return new BadInput(
        "%s: %s. Copy the run again from its source; or, for a trial, delete its folder and run `asyncbench resume`."
            .formatted(file, cause));
  }

  private static byte[] compressed(Object value) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(bytes)) {
      gzip.write(Json.MAPPER.writeValueAsBytes(value));
    }
    return bytes.toByteArray();
  }

  /** Writes beside the file and renames, so that a reader never meets half of it. */
  public static void writeWhole(Path file, byte[] bytes) throws IOException {
    Path unfinished = file.resolveSibling(file.getFileName() + UNFINISHED);
    try {
      Files.write(unfinished, bytes);
      Files.move(unfinished, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(unfinished);
    }
  }
}

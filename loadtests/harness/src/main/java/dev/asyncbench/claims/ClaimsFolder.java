package dev.asyncbench.claims;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.experiment.ExperimentWriter;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.role.Json;
import dev.asyncbench.store.RunFolder;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A stored run of claims: a list of them, and a folder for each with a copy of its file and its raw
 * data. Verdicts and reports come from these files and nothing else.
 */
public final class ClaimsFolder {
  /** The version of the folder's layout, and of its {@code results.json}. */
  static final int FORMAT = 1;

  private static final String CONTENTS = "claims.json";
  private static final String CLAIM = "claim.yaml";

  private final Path directory;
  private final List<Entry> entries;

  /**
   * One claim of the run.
   *
   * @param argument its id, or the file that it was read from
   */
  record Entry(String id, String argument, int repeats) {}

  private ClaimsFolder(Path directory, List<Entry> entries) {
    this.directory = directory;
    this.entries = entries;
  }

  /** Whether this is a run of claims, as opposed to a run of one experiment. */
  public static boolean isAt(Path directory) {
    return Files.isRegularFile(directory.resolve(CONTENTS));
  }

  /** Stores every claim before any runs, so that later edits to their files change nothing. */
  public static ClaimsFolder create(Path directory, List<Claim> claims, Catalogue catalogue) {
    List<Entry> entries = new ArrayList<>();
    try {
      for (Claim claim : claims) {
        Path folder = Files.createDirectories(directory.resolve(claim.id()));
        Files.write(folder.resolve(CLAIM), Files.readAllBytes(claim.file()));
        if (claim.subject() instanceof Subject.UnderLoad(Experiment experiment)) {
          ExperimentWriter.write(experiment, folder);
        }
        entries.add(new Entry(claim.id(), catalogue.argumentFor(claim), claim.subject().repeats()));
      }
      StoredFile.write(directory.resolve(CONTENTS), contents(entries));
    } catch (IOException failure) {
      throw unsaved(directory, failure);
    }
    return new ClaimsFolder(directory, List.copyOf(entries));
  }

  private static ObjectNode contents(List<Entry> entries) {
    ObjectNode root = StoredFile.newObject().put("format", FORMAT);
    ArrayNode claims = root.putArray("claims");
    for (Entry entry : entries) {
      claims
          .addObject()
          .put("id", entry.id())
          .put("argument", entry.argument())
          .put("repeats", entry.repeats());
    }
    return root;
  }

  public static ClaimsFolder open(Path directory) {
    Path file = directory.resolve(CONTENTS);
    var damaged =
        new BadInput(file + ": the list of claims is damaged. Copy it again from its source.");
    JsonNode contents;
    try {
      contents = Json.MAPPER.readTree(file);
    } catch (JacksonException _) {
      throw damaged;
    }
    if (contents.path("format").asInt(0) > FORMAT) {
      throw new BadInput(file + ": a newer asyncbench wrote this run. Open it with that version.");
    }
    List<Entry> entries = new ArrayList<>();
    for (JsonNode claim : contents.path("claims")) {
      String id = claim.path("id").asString("");
      // An id is used as a path, so it must not lead out of the folder.
      if (!RunFolder.slug(id).equals(id) || claim.path("repeats").asInt(0) < 1) {
        throw damaged;
      }
      entries.add(
          new Entry(id, claim.path("argument").asString(id), claim.path("repeats").asInt()));
    }
    if (entries.isEmpty()) {
      throw damaged;
    }
    return new ClaimsFolder(directory, List.copyOf(entries));
  }

  /** Judges every claim from its stored data, and writes the reports anew. */
  public Verdicts rebuild() {
    return write(judge().judgements());
  }

  Verdicts judge() {
    return new Verdicts(entries.stream().map(this::judge).toList());
  }

  List<Entry> entries() {
    return entries;
  }

  Path folderOf(Entry entry) {
    return directory.resolve(entry.id());
  }

  Claim claim(Entry entry) {
    Path file = folderOf(entry).resolve(CLAIM);
    Path experiment = folderOf(entry).resolve(RunStore.EXPERIMENT);
    return Files.exists(experiment)
        ? ClaimReader.readBeside(file, ExperimentReader.read(experiment))
        : ClaimReader.read(file, List.of("repeats=" + entry.repeats()));
  }

  /** Whether a claim's experiment has begun. */
  boolean begun(Entry entry) {
    return RunStore.isAt(folderOf(entry));
  }

  Judgement judge(Entry entry) {
    Claim claim = claim(entry);
    Measurements measurements =
        switch (claim.subject()) {
          case Subject.Benchmark benchmark -> Forks.read(benchmark, folderOf(entry));
          case Subject.UnderLoad _ when begun(entry) ->
              new LoadMeasurements(Analysis.of(RunStore.open(folderOf(entry))));
          case Subject.UnderLoad _ -> Measurements.NONE;
        };
    return Judgement.of(claim, measurements, command(entry));
  }

  Verdicts write(List<Judgement> judgements) {
    var verdicts = new Verdicts(judgements);
    try {
      new ClaimsReport(verdicts).write(directory);
    } catch (UncheckedIOException failure) {
      throw unsaved(directory, requireNonNull(failure.getCause()));
    }
    return verdicts;
  }

  private static String command(Entry entry) {
    String argument = entry.argument();
    String word =
        argument.matches("[\\w./-]+") ? argument : "'" + argument.replace("'", "'\\''") + "'";
    return "./asyncbench claims %s --repeats %d".formatted(word, entry.repeats());
  }

  private static HarnessFailure unsaved(Path directory, IOException failure) {
    return new HarnessFailure(
        "%s: the claims could not be saved (%s). Make room, or choose a place that you can write to."
            .formatted(directory, failure.getMessage()),
        failure);
  }
}

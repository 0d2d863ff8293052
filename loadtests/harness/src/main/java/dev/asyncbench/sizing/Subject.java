package dev.asyncbench.sizing;

import dev.asyncbench.experiment.Document;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.experiment.ExperimentWriter;
import dev.asyncbench.input.Location;
import dev.asyncbench.yaml.Yaml;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One service that is to be sized.
 *
 * @param paths where its stored experiment has the setting. That file is written out in full, so
 *     the user's key may not fit it
 * @param start the first value to try
 * @param theory the least value whose ceiling is over the rate; null if the setting does not set a
 *     ceiling
 */
record Subject(String service, List<String> paths, long start, @Nullable Long theory) {
  /** How its stored experiment writes the setting. */
  Setting setting(Experiment stored) {
    return Setting.of(paths.getFirst(), ExperimentWriter.values(stored).get(paths.getFirst()));
  }

  /** Its stored experiment, with the setting at a value. */
  Experiment with(String value, Path file) {
    Map<String, Yaml> changes = new LinkedHashMap<>();
    paths.forEach(
        path -> changes.put(path, new Yaml.Scalar(new Location(file.toString(), 0), value, false)));
    return ExperimentReader.readWhole(Document.read(file, List.of()).with(changes));
  }
}

package dev.asyncbench.capacity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.report.ResultsJson;
import dev.asyncbench.role.Json;
import dev.asyncbench.store.RunStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/**
 * All that a search stores besides an ordinary run's files.
 *
 * @param caps by service
 */
record Terms(Goal goal, Map<String, Cap> caps) {
  static Terms of(Experiment experiment, Goal goal) {
    Map<String, Cap> caps = new TreeMap<>();
    for (Service service : experiment.services()) {
      caps.put(service.name(), Cap.of(experiment, service, goal.lowestRate(experiment.load())));
    }
    return new Terms(goal, caps);
  }

  static Terms read(Path directory, Experiment experiment) {
    Path file = directory.resolve(RunStore.GOAL);
    Terms terms = RunStore.read(file, Terms.class);
    if (terms == null || !terms.covers(experiment)) {
      throw new BadInput(
          "%s: it is damaged, or its services are not those of %s. Copy the run again from its source."
              .formatted(file, RunStore.EXPERIMENT));
    }
    return terms;
  }

  /** JSON can put a null anywhere. */
  private boolean covers(Experiment experiment) {
    return goal != null
        && goal.p99() != null
        && caps != null
        && experiment.services().stream()
            .map(service -> caps.get(service.name()))
            .allMatch(cap -> cap != null && cap.limit() != null);
  }

  void write(Path directory) throws IOException {
    RunStore.writeWhole(
        directory.resolve(RunStore.GOAL),
        ResultsJson.text(Json.MAPPER.valueToTree(this)).getBytes(UTF_8));
  }

  Cap cap(Service service) {
    return requireNonNull(caps.get(service.name()));
  }
}

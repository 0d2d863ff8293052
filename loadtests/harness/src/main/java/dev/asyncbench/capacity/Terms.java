package dev.asyncbench.capacity;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredFile;
import dev.asyncbench.store.StoredValue;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * All that a search stores besides an ordinary run's files.
 *
 * @param caps by service
 */
record Terms(Goal goal, Map<String, Cap> caps, @Nullable Peak peak) {
  Terms(Goal goal, Map<String, Cap> caps) {
    this(goal, caps, null);
  }

  static final String FILE = "capacity-goal.json";

  static Terms of(Experiment experiment, Goal goal) {
    Map<String, Cap> caps = new TreeMap<>();
    for (Service service : experiment.services()) {
      caps.put(service.name(), Cap.of(experiment, service, goal.lowestRate(experiment.load())));
    }
    return new Terms(goal, caps);
  }

  static Terms read(Path directory, Experiment experiment) {
    Path file = directory.resolve(FILE);
    Terms terms = StoredFile.read(file, Terms::from);
    if (!experiment.services().stream().map(Service::name).allMatch(terms.caps::containsKey)) {
      throw new BadInput(
          "%s: it is damaged, or its services are not those of %s. Copy the run again from its source."
              .formatted(file, RunStore.EXPERIMENT));
    }
    return terms;
  }

  private static Terms from(StoredValue stored) {

    return new Terms(
        Goal.read(stored.get("goal")),
        stored
            .get("caps")
            .map(
                Function.identity(),
                cap ->
                    new Cap(
                        cap.get("rate").number(),
                        cap.get("limit").get("key").text(),
                        cap.get("limit").get("seen").text())),
        stored
            .find("peak")
            .map(
                peak ->
                    new Peak(
                        peak.get("rate").number(),
                        peak.get("headroom").number(),
                        peak.find("instanceCost").map(StoredValue::number).orElse(null)))
            .orElse(null));
  }

  void write(Path directory) throws IOException {
    ObjectNode root = StoredFile.newObject();
    goal.write(root.putObject("goal"));
    if (peak != null) {
      root.putObject("peak")
          .put("rate", peak.rate())
          .put("headroom", peak.headroom())
          .put("instanceCost", peak.instanceCost());
    }
    ObjectNode byService = root.putObject("caps");
    caps.forEach(
        (service, cap) ->
            byService
                .putObject(service)
                .put("rate", cap.rate())
                .putObject("limit")
                .put("key", cap.key())
                .put("source", "CAP")
                .put("seen", cap.why()));
    StoredFile.write(directory.resolve(FILE), root);
  }

  /** A stored file may be anyone's, so its caps never raise those that this machine would set. */
  Terms allowedHere(Experiment experiment) {
    Map<String, Cap> lower = new TreeMap<>(of(experiment, goal).caps);
    lower.replaceAll(
        (service, here) ->
            Collections.min(
                List.of(requireNonNull(caps.get(service)), here),
                Comparator.comparingDouble(Cap::rate)));
    return new Terms(goal, lower, peak);
  }

  /** Refuses a search in which some service may not be sent enough for a p99. */
  void check(Experiment experiment, Path file) {
    for (Service service : experiment.services()) {
      Cap cap = cap(service);
      if (cap.rate() < goal.lowestRate(experiment.load())) {
        throw new BadInput(
            "%s: services.%s: it may be sent %s requests a second, which is too few for a p99: %s. Or lengthen load.duration."
                .formatted(file, service.name(), Numbers.plain(cap.rate()), cap.why()));
      }
    }
  }

  Cap cap(Service service) {
    return requireNonNull(caps.get(service.name()));
  }
}

package dev.asyncbench.report;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.store.Environment;
import dev.asyncbench.workload.Backend;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What differs between two runs, other than their results. */
final class RunDifferences {
  private RunDifferences() {}

  static List<String> inEnvironment(Environment before, Environment after) {
    List<String> differences = new ArrayList<>();
    if (!before.machine().equals(after.machine())) {
      differences.add("the runs were made on different machines");
    }
    differences.addAll(between(before.facts(), after.facts()));
    differences.addAll(between(before.libraries(), after.libraries()));
    return differences;
  }

  static List<String> inExperiment(Experiment before, Experiment after) {
    List<String> differences = new ArrayList<>();
    if (!before.load().equals(after.load())) {
      differences.add("the load differs");
    }
    if (before.seed() != after.seed()) {
      differences.add("the seed differs, so the trials had different arrivals");
    }
    if (before.repeats() != after.repeats()) {
      differences.add("the repeats differ, and only those in both runs are compared");
    }
    differences.addAll(changed("backend", before.backends(), after.backends(), Backend::name));
    differences.addAll(changed("service", before.services(), after.services(), Service::name));
    return differences;
  }

  private static <T> List<String> changed(
      String kind, List<T> before, List<T> after, Function<T, String> name) {
    Map<String, T> earlier = before.stream().collect(Collectors.toMap(name, each -> each));
    Map<String, T> later = after.stream().collect(Collectors.toMap(name, each -> each));
    return differing(earlier, later)
        .map(
            key ->
                kind
                    + " "
                    + key
                    + (earlier.containsKey(key) && later.containsKey(key)
                        ? " is set up differently"
                        : " is in only one run"))
        .toList();
  }

  private static List<String> between(Map<String, String> before, Map<String, String> after) {
    return differing(before, after)
        .filter(key -> !key.endsWith(Environment.ROUND_TRIP))
        .map(
            key ->
                "%s was %s, and is %s"
                    .formatted(
                        key,
                        before.getOrDefault(key, "not recorded"),
                        after.getOrDefault(key, "not recorded")))
        .toList();
  }

  private static <T> Stream<String> differing(Map<String, T> before, Map<String, T> after) {
    return Stream.concat(before.keySet().stream(), after.keySet().stream())
        .distinct()
        .sorted()
        .filter(key -> !Objects.equals(before.get(key), after.get(key)));
  }
}

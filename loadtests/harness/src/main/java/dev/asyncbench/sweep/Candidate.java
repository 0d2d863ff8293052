package dev.asyncbench.sweep;

import dev.asyncbench.analysis.GoalVerdict;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.Sweep;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A service with one value for each key that is varied under it, judged against the goal in every
 * combination that has those values.
 *
 * @param settings such as "threads = 200"; empty if no key is its own
 */
record Candidate(String service, List<String> settings, Outcome outcome) {
  /** In the order of the services, and then of the values as they are listed. */
  static List<Candidate> all(List<Sweep.Key> keys, List<Combination> combinations) {
    List<Candidate> candidates = new ArrayList<>();
    for (Service service : combinations.getFirst().results().experiment().candidates()) {
      combinations.stream()
          .collect(
              Collectors.toMap(
                  each -> settings(service.name(), keys, each),
                  each -> outcome(service.name(), each),
                  Outcome::and,
                  LinkedHashMap::new))
          .forEach(
              (settings, outcome) ->
                  candidates.add(new Candidate(service.name(), settings, outcome)));
    }
    return candidates;
  }

  String name() {
    return service + (settings.isEmpty() ? "" : " (" + String.join(", ", settings) + ")");
  }

  private static List<String> settings(
      String service, List<Sweep.Key> keys, Combination combination) {
    String prefix = "services." + service + ".";
    return IntStream.range(0, keys.size())
        .filter(index -> keys.get(index).name().startsWith(prefix))
        .mapToObj(
            index ->
                keys.get(index).name().substring(prefix.length())
                    + " = "
                    + combination.values().get(index))
        .toList();
  }

  private static Outcome outcome(String service, Combination combination) {
    return combination.recommendation().stream()
        .flatMap(found -> found.verdicts().stream())
        .filter(verdict -> verdict.service().equals(service))
        .map(GoalVerdict::outcome)
        .findFirst()
        .orElse(Outcome.NOT_SHOWN);
  }
}

package dev.asyncbench.experiment;

import dev.asyncbench.workload.Step;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Reads the {@code maybe} steps of one workload. They are numbered apart from other steps, so that
 * services whose workloads differ only in those still pick the same requests.
 */
final class MaybeReader {
  static final List<String> KEYS = List.of("share", "name", "from", "do");

  /** Lets shares such as 0.1, 0.2 and 0.7 add up to the whole. */
  private static final double ROUNDING = 1e-9;

  private final Map<String, Integer> named = new HashMap<>();
  private int nextChoice;

  Step read(Node node, Supplier<Step> body) {
    node.allow(KEYS);
    String name = node.get("name").parsed(Names::checked).orElse(null);
    int choice = name == null ? nextChoice++ : named.computeIfAbsent(name, _ -> nextChoice++);
    double share = node.required("share", "35%").share().orElse(0.0);
    double from = node.get("from").share().orElse(0.0);
    if (!node.mentions("name")) {
      node.get("from")
          .refuse("this sets a step apart from others of its name. Add a 'name', or remove this.");
    } else if (from + share > 1 + ROUNDING) {
      node.get("from").mistake("with its share, this passes 100%. Lower one of them.");
    }
    return new Step.Maybe(choice, name, from, share, body.get());
  }
}

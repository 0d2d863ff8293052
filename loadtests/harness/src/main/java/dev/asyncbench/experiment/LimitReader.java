package dev.asyncbench.experiment;

import dev.asyncbench.input.UserText;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/** Reads the limit steps of one service, where those with the same name share their places. */
final class LimitReader {
  static final List<String> KEYS = List.of("max", "when_full", "name", "wait", "do");
  static final String ADAPTIVE = "adaptive";

  /** What the steps of one limit have in common. */
  private record Places(int slot, int max, boolean adaptive) {}

  private final IntSupplier slots;
  private final Map<String, Places> named = new HashMap<>();
  private final Set<String> entered = new HashSet<>();

  LimitReader(IntSupplier slots) {
    this.slots = slots;
  }

  Step read(Node node, Supplier<Step> body) {
    node.allow(KEYS);
    String name = node.get("name").parsed(Names::checked).orElse(null);
    Places places = name == null ? null : named.get(name);
    if (places == null) {
      places = places(node.required("max", "50"), slots.getAsInt());
    } else if (node.mentions("max") && !places(node.get("max"), places.slot).equals(places)) {
      node.get("max")
          .mistake(
              "the limit of this name has another size elsewhere. Give it once, or rename one.");
    }
    Step.Limit.WhenFull whenFull =
        node.get("when_full").choice(Step.Limit.WhenFull.class).orElse(Step.Limit.WhenFull.QUEUE);
    if (whenFull == Step.Limit.WhenFull.REJECT) {
      node.get("wait")
          .refuse(
              "a limit that rejects has no queue to wait in. Remove this, or use when_full: queue.");
    }
    Duration longestWait = node.get("wait").positiveDuration().orElse(null);
    if (name != null) {
      named.put(name, places);
      if (!entered.add(name)) {
        node.get("name")
            .mistake(
                "this limit is inside itself, so requests that hold its places could wait for ever for more. Rename one.");
      }
    }
    Step inside = body.get();
    entered.remove(name);
    return new Step.Limit(
        places.slot, places.max, whenFull, inside, places.adaptive, name, longestWait);
  }

  private static Places places(Node max, int slot) {
    Optional<String> word = max.text().map(UserText::trim).filter(text -> text.matches("\\p{L}+"));
    if (word.isEmpty()) {
      return new Places(slot, max.whole(1, ExperimentLimits.AT_ONCE).orElse(1), false);
    }
    if (!word.get().equalsIgnoreCase(ADAPTIVE)) {
      max.mistake(UserText.quote(word.get()) + " is not known. Write a whole number, or adaptive.");
    }
    return new Places(slot, Step.Limit.FIRST_ADAPTIVE_MAX, true);
  }
}

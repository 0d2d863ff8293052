package dev.asyncbench.experiment;

import dev.asyncbench.workload.Step;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/** Reads the lock steps of one service, where those with the same name are one lock. */
final class LockReader {
  static final List<String> KEYS = List.of("name", "kind", "do");

  /** What the steps of one lock have in common. */
  private record Shared(int slot, Step.Lock.Kind kind) {}

  private final IntSupplier slots;
  private final Map<String, Shared> named = new HashMap<>();
  private final Set<String> entered = new HashSet<>();

  LockReader(IntSupplier slots) {
    this.slots = slots;
  }

  Step read(Node node, Supplier<Step> body) {
    node.allow(KEYS);
    String name = node.get("name").parsed(Names::checked).orElse(null);
    Optional<Step.Lock.Kind> kind = node.get("kind").choice(Step.Lock.Kind.class);
    Supplier<Shared> first =
        () -> new Shared(slots.getAsInt(), kind.orElse(Step.Lock.Kind.MONITOR));
    Shared lock = name == null ? first.get() : named.computeIfAbsent(name, _ -> first.get());
    if (kind.isPresent() && kind.get() != lock.kind) {
      node.get("kind")
          .mistake(
              "the lock of this name is of another kind above. Give the kind at its first step, or rename one.");
    }
    if (name != null && !entered.add(name)) {
      node.get("name")
          .mistake(
              "this lock is inside itself, where non-blocking code would wait for it for ever. Remove the inner lock, or rename one.");
    }
    Step inside = body.get();
    entered.remove(name);
    return new Step.Lock(lock.slot, name, lock.kind, inside);
  }
}

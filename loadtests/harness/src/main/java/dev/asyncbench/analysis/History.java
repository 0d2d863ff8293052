package dev.asyncbench.analysis;

import dev.asyncbench.store.LevelData;
import dev.asyncbench.validity.Incident;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * The windows of a service that a point's figures do not come from.
 *
 * @param noHarder those that asked no more of it: tries that were replaced, lower levels, and in a
 *     search for a size, larger values
 * @param harder those that asked more
 */
public record History(List<Observation> noHarder, List<Observation> harder) {
  public static final History NONE = new History(List.of(), List.of());

  private static final Duration LEAST_TO_CLEAR = Duration.ofMinutes(2);
  private static final Duration MOST_TO_CLEAR = Duration.ofMinutes(10);

  /**
   * A service needs more memory as its load rises, so that much more load explains a lack of it.
   */
  private static final double LOAD_THAT_FILLS_MEMORY = 2;

  public static History byLoad(List<Observation> others, double load) {
    return new History(
        others.stream().filter(each -> each.level().load() <= load).toList(),
        others.stream().filter(each -> each.level().load() > load).toList());
  }

  public History plus(History other) {
    return new History(
        Stream.concat(noHarder.stream(), other.noHarder.stream()).toList(),
        Stream.concat(harder.stream(), other.harder.stream()).toList());
  }

  /**
   * The harder windows with an incident that their load does not explain. It may strike at any
   * load.
   */
  List<Observation> unexplainedAbove(double load) {
    return harder.stream()
        .filter(
            window ->
                window
                    .incident()
                    .filter(each -> !each.afterBacklog())
                    .filter(
                        each ->
                            each.kind() != Incident.Kind.OUT_OF_MEMORY
                                || window.level().load() < LOAD_THAT_FILLS_MEMORY * load)
                    .isPresent())
        .toList();
  }

  /** How long a window must be to show that such an incident does not happen at its load. */
  static Duration timeToClear(Observation window) {
    Duration age = window.trial().warmup().took();
    for (LevelData earlier : window.trial().levels()) {
      if (earlier.equals(window.level())) {
        break;
      }
      age =
          earlier.ending() == LevelData.Ending.DRAINED
              ? age.plus(earlier.leadIn()).plus(earlier.window())
              : window.trial().warmup().took();
    }
    long seconds =
        age.plus(window.level().leadIn()).toSeconds() + (long) window.incident().orElseThrow().at();
    return Duration.ofSeconds(
        Math.clamp(2 * seconds, LEAST_TO_CLEAR.toSeconds(), MOST_TO_CLEAR.toSeconds()));
  }
}

package dev.asyncbench.validity;

import dev.asyncbench.store.NoiseFloor;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Holds a noise floor to the limits of a level. A floor that shows more delay than a valid level
 * may have was itself spoiled, and says nothing of the error in the levels that passed.
 */
public final class FloorCheck {
  private FloorCheck() {}

  /** What spoiled it, in words; empty if it is sound. */
  public static Optional<String> flaw(NoiseFloor floor) {
    long failed = floor.client().total().failed();
    if (failed > 0) {
      return Optional.of(failed + " of its requests failed");
    }
    return Stream.of(Percentile.P99, Percentile.P50)
        .filter(at -> !at.tolerates(floor.errorMillisAt(at.rank), floor.delay().toNanos() / 1e6))
        .map(
            at ->
                Evidence.text(
                    "the harness was %.1f ms late at %s", floor.errorMillisAt(at.rank), at.words))
        .findFirst();
  }

  public static boolean sound(NoiseFloor floor) {
    return flaw(floor).isEmpty();
  }
}

package dev.asyncbench.run;

import dev.asyncbench.store.NoiseFloor;
import dev.asyncbench.validity.FloorCheck;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Takes the noise floor again while it is spoiled. */
final class NoiseFloorTries {
  private static final int MOST = 3;

  private NoiseFloorTries() {}

  /** The first sound one. Failing that the last, which is stored and reported but not used. */
  static NoiseFloor untilSound(
      Supplier<NoiseFloor> take, BooleanSupplier readyForAnotherTry, Progress progress) {
    for (int taken = 1; ; taken++) {
      NoiseFloor floor = take.get();
      Optional<String> flaw = FloorCheck.flaw(floor);
      if (flaw.isEmpty()) {
        return floor;
      }
      progress.say("The noise floor was spoiled: %s.".formatted(flaw.get()));
      if (taken == MOST || !readyForAnotherTry.getAsBoolean()) {
        progress.say("The run goes on without it.");
        return floor;
      }
    }
  }
}

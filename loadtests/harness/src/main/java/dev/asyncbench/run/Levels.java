package dev.asyncbench.run;

import dev.asyncbench.analysis.Observation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** The levels of one trial: a list, or a search that chooses each from those before it. */
public sealed interface Levels {
  /** What to measure after these, second tries included; empty when the trial is over. */
  Optional<Level> next(List<Observation> soFar);

  /**
   * Takes one trial through them.
   *
   * @param readyForAnotherTry asked when the rules allow one
   * @param changesOverTime see {@link SecondTries}
   */
  default void measureEach(
      Measurer measurer, BooleanSupplier readyForAnotherTry, boolean changesOverTime) {
    List<Observation> soFar = new ArrayList<>();
    var secondTries = new SecondTries(this, changesOverTime);
    for (Optional<Level> level = next(soFar); level.isPresent(); level = next(soFar)) {
      soFar.add(measurer.measure(level.get(), false));
      while (secondTries.take(level.get(), soFar.getLast()) && readyForAnotherTry.getAsBoolean()) {
        soFar.add(measurer.measure(level.get(), true));
      }
    }
  }

  /** Measures a level, for the first time or again. */
  interface Measurer {
    Observation measure(Level level, boolean again);
  }

  /** Levels that are known beforehand, no two of which have the same load. */
  record Listed(List<Level> levels) implements Levels {
    @Override
    public Optional<Level> next(List<Observation> soFar) {
      long done = soFar.stream().map(seen -> seen.level().load()).distinct().count();
      return levels.stream().skip(done).findFirst();
    }
  }

  /** Chooses levels. It sees every measurement, second tries included, and asks for none. */
  non-sealed interface Search extends Levels {
    /** What the search makes of a measurement, in a few words for the progress log. */
    String verdictOn(Observation observation);
  }
}

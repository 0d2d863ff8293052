package dev.asyncbench.run;

import dev.asyncbench.analysis.Observation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The levels of one trial: a list, or a search that chooses each from those before it. */
public sealed interface Levels {
  /** Takes one trial through them. */
  void measureEach(Function<Level, Observation> measure);

  /** Levels that are known beforehand. */
  record Listed(List<Level> levels) implements Levels {
    @Override
    public void measureEach(Function<Level, Observation> measure) {
      for (Level level : levels) {
        var _ = measure.apply(level);
      }
    }
  }

  /** Chooses levels. It sees every measurement, second tries included, and asks for none. */
  non-sealed interface Search extends Levels {
    /** Empty when the search is over. */
    Optional<Level> next(List<Observation> soFar);

    /** What the search makes of a measurement, in a few words for the progress log. */
    String verdictOn(Observation observation);

    @Override
    default void measureEach(Function<Level, Observation> measure) {
      List<Observation> soFar = new ArrayList<>();
      var secondTries = new SecondTries();
      for (Optional<Level> level = next(soFar); level.isPresent(); level = next(soFar)) {
        do {
          soFar.add(measure.apply(level.get()));
        } while (secondTries.takeForLevel(level.get(), soFar.getLast()));
      }
    }
  }
}

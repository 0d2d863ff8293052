package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.LoadShape;
import java.time.Duration;
import java.util.List;

/**
 * One level to measure.
 *
 * @param window how long it is measured for, after its lead-in
 * @param secondTry whether a spoiled measurement of it may be made again
 */
public record Level(LoadShape shape, Duration window, boolean secondTry) {
  public Level(LoadShape shape, Duration window) {
    this(shape, window, true);
  }

  static List<Level> listedIn(Load load) {
    return load.shapes().stream().map(shape -> new Level(shape, load.duration())).toList();
  }

  /** The same, with no second try. */
  public Level once() {
    return new Level(shape, window, false);
  }

  /** The experiment as this level sends it, by which its data is to be checked. */
  Experiment asSent(Experiment experiment) {
    Experiment sized = experiment.resized(window, experiment.repeats());
    return shape instanceof LoadShape.Rate rate ? sized.withArrivals(rate.arrivals()) : sized;
  }

  public Level withWindow(Duration other) {
    return new Level(shape, other, secondTry);
  }
}

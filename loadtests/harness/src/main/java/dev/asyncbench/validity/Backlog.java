package dev.asyncbench.validity;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Judges from the client's side alone whether a queue built up over a stretch, so it holds for any
 * kind of service.
 *
 * <p>A service that is over its ceiling by some share falls behind by that share of the time. One
 * that is just at its ceiling falls behind by chance, by about the time over the square root of the
 * number of requests. That is the unit in which a wait is weighed here.
 */
final class Backlog {
  /** In units of chance: a wait that a service at or over its ceiling is seldom without. */
  private static final double STANDING = 0.3;

  /** In units of chance: a wait that a service under its ceiling does not reach. */
  private static final double BEYOND_CHANCE = 2.5;

  /** In units of chance: a fall, over half of the stretch, that shows a queue to be clearing. */
  private static final double CLEARING = 1;

  /** Standard errors that a mean is allowed; one more for the best of many single slices. */
  private static final double ERRORS = 2;

  private final Stretch stretch;
  private final double variance;
  private final double unqueuedMillis;
  private final double chanceMillis;

  /**
   * Weighs one stretch.
   *
   * @param reference starts with no queue, or with the least that is to be expected
   * @param requests how many shared the queue in the stretch
   */
  Backlog(Stretch stretch, Stretch reference, long requests) {
    this.stretch = stretch;
    variance = stretch.variance();
    chanceMillis = stretch.millis() / Math.sqrt((double) requests);
    unqueuedMillis =
        DoubleStream.concat(
                IntStream.rangeClosed(1, reference.slices().size())
                    .mapToDouble(end -> atMost(reference.part(0, end), ERRORS)),
                eachSlice(reference))
            .filter(Double::isFinite)
            .min()
            .orElse(0);
  }

  /** Whether the stretch has requests throughout, as a judgement needs. */
  static boolean canJudge(Stretch stretch) {
    return IntStream.range(0, 4).allMatch(quarter -> stretch.quarter(quarter).due() > 0);
  }

  Stability stability() {
    if (!stands() || clears() || levelsOff()) {
      return buildsAtTheEnd() ? Stability.UNDECIDED : Stability.STEADY;
    }
    return grows() ? Stability.OVERLOADED : Stability.UNDECIDED;
  }

  /** Requests waited all through the second half. A queue that empties now and then keeps up. */
  boolean stands() {
    Stretch late = stretch.quarters(2, 4);
    return waitIn(late) > STANDING * chanceMillis
        && eachSlice(late)
            .noneMatch(millis -> millis - unqueuedMillis < STANDING * chanceMillis / 4);
  }

  /** Both must fall: where requests share a CPU, the last are quicker only as the load stops. */
  boolean clears() {
    return -rise() - ERRORS * errorOfRise() > CLEARING * chanceMillis
        && stretch.quarters(2, 4).growth() < 0;
  }

  /** It got slower as it filled and then stayed so, which a queue at its ceiling does not. */
  private boolean levelsOff() {
    var means =
        IntStream.range(1, 4)
            .mapToDouble(quarter -> stretch.quarter(quarter).meanMillis())
            .summaryStatistics();
    return means.getMax() - means.getMin() + ERRORS * errorOfRise()
            < Math.min(waitIn(stretch.quarters(2, 4)) / 8, STANDING * chanceMillis)
        && !heldMore(stretch.quarters(2, 4));
  }

  private boolean grows() {
    double wait = waitIn(stretch.quarter(3));
    return wait > BEYOND_CHANCE * chanceMillis
        && (rise() > wait / 4 || heldMore(stretch.quarters(2, 4)));
  }

  /** A collapse that began late. After a mere freeze, the later requests wait the less. */
  private boolean buildsAtTheEnd() {
    Stretch last = stretch.quarter(3);
    return last.quarters(2, 4).meanMillis() > last.quarters(0, 2).meanMillis()
        && last.quarters(0, 2).meanMillis() - unqueuedMillis > chanceMillis
        && last.quarters(2, 4).meanMillis()
            > 2
                    * stretch.quarters(0, 3).occupied().stream()
                        .mapToDouble(slice -> slice.meanMillis())
                        .max()
                        .orElse(0)
                - unqueuedMillis
        && heldMore(last);
  }

  /** In a steady state, the number held at each end of a stretch varies as a Poisson count. */
  boolean heldMore(Stretch part) {
    double held = part.due() * unqueuedMillis / part.millis();
    return part.growth() > 3 * Math.sqrt(2 * held + 1);
  }

  private double rise() {
    return stretch.quarter(3).meanMillis() - stretch.quarter(1).meanMillis();
  }

  private double errorOfRise() {
    return Math.hypot(error(stretch.quarter(3)), error(stretch.quarter(1)));
  }

  /** The least that its requests can be said to have waited, on average. */
  private double waitIn(Stretch part) {
    return part.meanMillis() - error(part) - unqueuedMillis;
  }

  private DoubleStream eachSlice(Stretch part) {
    return IntStream.range(0, part.slices().size())
        .mapToDouble(index -> atMost(part.part(index, index + 1), ERRORS + 1));
  }

  private double atMost(Stretch part, double errors) {
    return part.meanMillis() + errors * error(part);
  }

  private double error(Stretch part) {
    return Math.sqrt(variance / part.due());
  }
}

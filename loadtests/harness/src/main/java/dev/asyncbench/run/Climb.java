package dev.asyncbench.run;

import dev.asyncbench.experiment.Load;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * Leads a service up to a high rate in short, unmeasured rounds. Sent that rate from rest, it must
 * open a connection for every request at once, in code that is barely compiled. That backlog can
 * sink it at a rate that it holds with ease, and sinks a model the sooner, the deeper its
 * libraries.
 */
final class Climb {
  private static final double RATE_TAKEN_FROM_REST = 1000;
  private static final double STEP = 1.5;
  private static final int MOST_REPEATS = 3;
  private static final Duration SHORTEST_ROUND = Duration.ofMillis(500);

  private final Rig rig;
  private final Contestant contestant;
  private final Duration round;

  Climb(Rig rig, Contestant contestant, Duration criticalPath) {
    this.rig = rig;
    this.contestant = contestant;
    round = round(criticalPath);
  }

  /** A round lasts for the critical path, so that it needs all of its rate's connections. */
  static Duration round(Duration criticalPath) {
    return Plan.longer(criticalPath, SHORTEST_ROUND);
  }

  /**
   * The rates above the highest sent so far, up to the goal, in rising order. A closed loop needs
   * none, since it builds no backlog.
   */
  static List<Double> steps(Load.Unit unit, double reached, double goal) {
    if (unit != Load.Unit.RPS) {
      return List.of();
    }
    double floor = Math.max(reached, RATE_TAKEN_FROM_REST);
    return Stream.iterate(goal, rate -> rate > floor, rate -> rate / STEP)
        .map(Math::floor)
        .sorted()
        .toList();
  }

  /**
   * Repeats the last rate while the compiler is busy. Stops at a round with a timeout, since the
   * level will record what is wrong.
   */
  void through(List<Double> rates, long seed) {
    rig.backend().ask(new Command.BeginLevel(seed));
    contestant.tell(new Command.BeginLevel(seed));
    contestant.lendCpusToCompiler(true);
    int top = rates.size() - 1;
    for (int index = 0; index <= top + MOST_REPEATS; index++) {
      Readings before = contestant.glance();
      LoadResult result = rig.send(order(rates.get(Math.min(index, top)), seed));
      if (result.failures().containsKey(Failure.TIMEOUT)
          || !contestant.alive()
          || (index >= top && Warmer.compilerIsQuiet(before, contestant.glance()))) {
        break;
      }
    }
    contestant.lendCpusToCompiler(false);
    rig.backend().ask(new Command.Hurry());
    if (contestant.transparent()) {
      new Drain(rig, contestant).hurryUntilIdle();
    }
  }

  private LoadOrder order(double rate, long seed) {
    return new LoadOrder(
        contestant.targets(),
        rig.checkedBackends(),
        rig.experiment().load().pattern(rate),
        Duration.ZERO,
        round,
        rig.experiment().load().timeout(),
        seed);
  }
}

package dev.asyncbench.run;

import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.theory.Theory;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * Leads a service up to a high level in short, unmeasured rounds. Sent that load from rest, it must
 * open a connection for every request and call at once, in code that is barely compiled. That
 * backlog can sink it at a load that it holds with ease, and sinks a model the sooner, the deeper
 * its libraries.
 */
final class Climb {
  /** A second: of requests, or of backend calls if those are more. */
  private static final double RATE_TAKEN_FROM_REST = 800;

  /** Users cannot open more than one for each of their calls, however fast they go. */
  private static final double CONNECTIONS_TAKEN_FROM_REST = 500;

  private static final double STEP = 1.5;
  private static final int MOST_REPEATS = 3;
  private static final Duration SHORTEST_ROUND = Duration.ofMillis(500);

  private final Load load;
  private final Duration criticalPath;
  private final Duration round;
  private final double takenFromRest;

  Climb(Plan plan, Service service) {
    load = plan.experiment().load();
    criticalPath = plan.criticalPath(service);
    // Long enough to need all of its level's connections.
    round = Plan.longer(criticalPath, SHORTEST_ROUND);
    takenFromRest = Math.max(1, takenFromRest(load, service, plan.theory(service)));
  }

  private static double takenFromRest(Load load, Service service, Theory theory) {
    double calls = Math.max(1, theory.callsPerRequest().orElse(1.0));
    if (load.unit() == Load.Unit.RPS) {
      return RATE_TAKEN_FROM_REST / calls;
    }
    OptionalDouble rateOfOne = theory.offeredRate(1);
    // Users who do not think could send a running service more than the experiment would.
    if (rateOfOne.isEmpty() || service.kind() instanceof Service.AtUrl) {
      return Double.POSITIVE_INFINITY;
    }
    return Math.max(RATE_TAKEN_FROM_REST / rateOfOne.getAsDouble(), CONNECTIONS_TAKEN_FROM_REST)
        / calls;
  }

  /** Whether a service must be led up to this level. */
  boolean isHigh(double level) {
    return level > takenFromRest;
  }

  /** The levels above the highest sent so far, up to the goal, in rising order. */
  List<Double> steps(double reached, double goal) {
    return Stream.iterate(goal, level -> level > reached && isHigh(level), level -> level / STEP)
        .map(Math::floor)
        .sorted()
        .toList();
  }

  /** How long each round sends. */
  Duration sending() {
    return leadIn().plus(round);
  }

  /**
   * Repeats the last step while the compiler is busy. Stops at a round with a timeout, since the
   * level will record what is wrong.
   */
  void through(List<Double> steps, Rig rig, Contestant contestant, long seed) {
    rig.beginLevel(contestant, seed);
    contestant.lendCpusToCompiler(true);
    int top = steps.size() - 1;
    for (int index = 0; index <= top + MOST_REPEATS; index++) {
      Readings before = contestant.glance();
      LoadOrder.Pattern pattern = pattern(steps.get(Math.min(index, top)));
      LoadResult result = rig.send(rig.order(contestant, pattern, leadIn(), round, seed));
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

  /** Fewer users who never think make the same load, and a round need not outlast their pause. */
  LoadOrder.Pattern pattern(double level) {
    if (load.unit() == Load.Unit.RPS) {
      return load.pattern(level);
    }
    double busy = (double) criticalPath.toNanos() / criticalPath.plus(load.think()).toNanos();
    return new LoadOrder.Closed(Math.max(1, (int) (level * busy)), Duration.ZERO);
  }

  /** Users start one by one through a lead-in, and all at once without it. */
  private Duration leadIn() {
    return load.unit() == Load.Unit.RPS ? Duration.ZERO : round;
  }
}

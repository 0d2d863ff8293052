package dev.asyncbench.run;

import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.theory.Theory;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * Ramps a service up to a high level in short, unmeasured rounds. An idle service that is sent such
 * a load at once must open a connection for every request and call, in code that is barely
 * compiled. That backlog can overload it at a level that it otherwise holds with ease, and hurts
 * most the models with the deepest libraries.
 */
final class RampUp {
  /** Requests a second, or backend calls a second if those are more. */
  static final double RATE_TAKEN_FROM_REST = 800;

  /** Users cannot open more than one for each of their calls, however fast they go. */
  private static final double CONNECTIONS_TAKEN_FROM_REST = 500;

  private static final double STEP = 1.5;
  private static final int MOST_REPEATS = 3;
  private static final Duration SHORTEST_ROUND = Duration.ofMillis(500);

  private final LoadShape goal;

  /** How long a user usually waits for a reply. */
  private final Duration usualWait;

  private final Duration round;
  private final double takenFromRest;
  private final boolean cold;

  RampUp(Plan plan, Service service, LoadShape goal) {
    // A surge or a curve is part of what is measured, so only the load at its start is ramped up
    // to.
    this.goal = goal.steadyAt(goal.level() * goal.curve().first());
    cold = plan.experiment().load().cold();
    Duration criticalPath = plan.criticalPath(service);
    usualWait =
        service.steps().anyMatch(Step.Maybe.class::isInstance)
            ? plan.theory(service).meanTime().orElse(criticalPath)
            : criticalPath;
    // Long enough to need all of its level's connections.
    round = Plan.longer(criticalPath, SHORTEST_ROUND);
    takenFromRest = Math.max(1, takenFromRest(service, plan.theory(service)));
  }

  private double takenFromRest(Service service, Theory theory) {
    double calls = Math.max(1, theory.callsPerRequest().orElse(1.0));
    if (goal.openLoop()) {
      return RATE_TAKEN_FROM_REST / calls;
    }
    OptionalDouble rateOfOne = theory.offeredRate(1);
    // Users who do not think could send a running service more than the experiment would.
    if (rateOfOne.isEmpty() || !service.traits().restarts()) {
      return Double.POSITIVE_INFINITY;
    }
    return Math.max(RATE_TAKEN_FROM_REST / rateOfOne.getAsDouble(), CONNECTIONS_TAKEN_FROM_REST)
        / calls;
  }

  /** Whether an idle service needs a ramp-up to the goal. */
  boolean goalIsHigh() {
    return goal.level() > takenFromRest;
  }

  /** The levels above the highest sent so far, up to the goal, in rising order. */
  List<Double> stepsFrom(double reached) {
    if (cold) {
      return List.of();
    }
    return Stream.iterate(
            goal.level(), level -> level > Math.max(reached, takenFromRest), level -> level / STEP)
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
  void send(double reached, Rig rig, ServiceUnderTest underTest, long seed) {
    List<Double> steps = stepsFrom(reached);
    rig.beginLevel(underTest, seed);
    underTest.lendCpusToCompiler(true);
    int top = steps.size() - 1;
    for (int index = 0; index <= top + MOST_REPEATS; index++) {
      Readings before = underTest.glance();
      LoadOrder.Pattern schedule = scheduleAt(steps.get(Math.min(index, top)));
      LoadResult result = rig.send(rig.order(underTest, schedule, leadIn(), round, seed));
      if (result.failures().containsKey(Failure.TIMEOUT)
          || !underTest.alive()
          || (index >= top && Warmer.compilerIsQuiet(before, underTest.glance()))) {
        break;
      }
    }
    underTest.lendCpusToCompiler(false);
    rig.backend().ask(new Command.Hurry());
    if (underTest.traits().reportsInFlight()) {
      new Drain(rig, underTest).hurryUntilIdle();
    }
  }

  /** Fewer users who never think make the same load, and a round need not outlast their pause. */
  LoadOrder.Pattern scheduleAt(double level) {
    return switch (goal) {
      case LoadShape.Rate rate -> rate.steadyAt(level).schedule();
      case LoadShape.Users users -> {
        double busy = (double) usualWait.toNanos() / usualWait.plus(users.think()).toNanos();
        yield new LoadOrder.Closed(Math.max(1, (int) (level * busy)), Duration.ZERO);
      }
    };
  }

  /** Users start one by one through a lead-in, and all at once without it. */
  private Duration leadIn() {
    return goal.openLoop() ? Duration.ZERO : round;
  }
}

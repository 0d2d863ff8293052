package dev.asyncbench.run;

import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.store.LevelData;
import java.time.Duration;

/**
 * Counts a service's memory under a level's load. That takes a full collection, which is made in
 * the lead-in where its pause leaves no trace in the window. Elsewhere the backlog, or the requests
 * that it puts in step, would count against the model or make the harness late. The snapshot then
 * has an unmeasured round of its own, after the level. So it has where there is no lead-in at the
 * level's load, as before a replayed curve or a cold start.
 */
final class MemorySnapshot {
  private static final Duration EARLIEST = Duration.ofMillis(300);

  /** Keeps the service full until the command has reached it. */
  private static final Duration OVERRUN = Duration.ofMillis(50);

  /** From this share of its ceiling, a service needs longer to catch up than the pause lasted. */
  private static final double SLOW_TO_CATCH_UP = 0.6;

  /** Past this share, the load's own backlog dwarfs that of the pause. */
  private static final double FAR_BEHIND_ANYWAY = 1.25;

  /** The requests that a pause held up are answered together, one latency later, in the window. */
  private static final int MOST_HELD_UP = 25;

  /** What a round of its own found, and whether the service can take another level. */
  record Result(Readings memory, boolean drained) {}

  private MemorySnapshot() {}

  /** How long after the load starts the service holds all that it will. */
  static Duration fullAfter(Duration timeToFill) {
    return Plan.longer(timeToFill, EARLIEST);
  }

  /** A user's service is not collected. */
  static boolean needsOwnRound(Plan plan, Service service, LoadShape shape) {
    LoadShape steady = shape.steadyAt(shape.level());
    double share = plan.shareOfCeiling(service, steady);
    return service.traits().reportsInFlight()
        && (plan.experiment().load().cold()
            || shape.curve().first() != 1
            || new RampUp(plan, service, steady).goalIsHigh()
            || plan.heldUpBySnapshot(service, steady) > MOST_HELD_UP
            || (share >= SLOW_TO_CATCH_UP && share <= FAR_BEHIND_ANYWAY));
  }

  static Result inOwnRound(
      Rig rig,
      ServiceUnderTest underTest,
      LoadOrder.Pattern pattern,
      Duration timeToFill,
      long seed) {
    Duration full = fullAfter(timeToFill);
    LoadOrder order =
        rig.order(underTest, pattern, full, OVERRUN, seed)
            .sentBy(rig.experiment().load().clients());
    rig.beginLevel(underTest, order.seed());
    rig.startLoad(order);
    Pause.of(full);
    Readings memory = underTest.takeMemorySnapshot();
    rig.backend().ask(new Command.Hurry());
    LevelData.Ending ending = new Drain(rig, underTest).after(order, rig.awaitLoad());
    return new Result(memory, ending == LevelData.Ending.DRAINED);
  }
}

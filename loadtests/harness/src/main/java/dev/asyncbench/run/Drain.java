package dev.asyncbench.run;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import java.time.Duration;

/**
 * Waits for a service to finish what its clients left behind, so that the next level starts empty.
 */
final class Drain {
  private static final Duration POLL = Duration.ofMillis(20);

  /** With every delay cut short, a service that ends no request for this long never will. */
  private static final Duration STALL = Duration.ofSeconds(2);

  private static final Duration LONGEST = Duration.ofSeconds(60);
  private static final int PROBES = 3;

  /** The guard above a user's program ends a moment after the program has. */
  private static final Duration UNTIL_A_CRASH_SHOWS = Duration.ofMillis(500);

  private final Rig rig;
  private final ServiceUnderTest underTest;

  Drain(Rig rig, ServiceUnderTest underTest) {
    this.rig = rig;
    this.underTest = underTest;
  }

  LevelData.Ending after(LoadOrder order, LoadResult client) {
    // Detached work gets its real time first: hurrying it would change how it ends.
    long deadline = System.nanoTime() + order.leadIn().toNanos();
    while (underTest.glance().get(Meters.DETACHED_IN_FLIGHT).orElse(0) > 0
        && System.nanoTime() < deadline) {
      Pause.of(POLL);
    }
    rig.backend().ask(new Command.Hurry());
    boolean drained =
        underTest.traits().reportsInFlight()
            ? hurryUntilIdle()
            : !client.failures().containsKey(Failure.TIMEOUT) || answersAgain(order);
    if (underTest.traits().seenOnlyByOs()
        && client.failures().containsKey(Failure.CONNECTION)
        && underTest.alive()) {
      Pause.of(UNTIL_A_CRASH_SHOWS);
    }
    if (!underTest.alive()) {
      return LevelData.Ending.CRASHED;
    }
    return drained ? LevelData.Ending.DRAINED : LevelData.Ending.STUCK;
  }

  /** Idle twice running, since requests that it has yet to read are not in its count. */
  boolean hurryUntilIdle() {
    underTest.tell(new Command.Hurry());
    long start = System.nanoTime();
    long movedAt = start;
    double answered = -1;
    while (System.nanoTime() - movedAt < STALL.toNanos()
        && System.nanoTime() - start < LONGEST.toNanos()) {
      Readings now = underTest.glance();
      double total = now.get(Meters.SERVER_REQUESTS).orElse(0);
      if (total != answered) {
        answered = total;
        movedAt = System.nanoTime();
      } else if (UnfinishedWork.in(now) == 0) {
        return true;
      }
      Pause.of(POLL);
    }
    return false;
  }

  /**
   * A user's service that answers a new request has worked through the abandoned ones before it.
   */
  private boolean answersAgain(LoadOrder order) {
    var one = new LoadOrder.Open(1, LoadOrder.Arrivals.EVEN);
    for (int probe = 0; probe < PROBES && underTest.alive(); probe++) {
      LoadResult result =
          rig.send(
              new LoadOrder(
                  order.targets(),
                  order.backends(),
                  one,
                  Duration.ZERO,
                  Duration.ofSeconds(1),
                  order.timeout(),
                  probe));
      if (!result.failures().containsKey(Failure.TIMEOUT)) {
        return true;
      }
    }
    return false;
  }
}

package dev.asyncbench.generator;

import dev.asyncbench.workload.RequestData;
import dev.asyncbench.workload.Route;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/**
 * What differs between the requests of one route: the draw for its {@code maybe} steps, and its row
 * of data. Both follow from the seed and the request's number alone. The window's requests are
 * numbered apart from the lead-in's, whose length differs between services. Used on Gatling's event
 * loop.
 */
final class RouteInputs {
  /** For one request. */
  record Input(long draw, List<String> row) {
    static final Input NONE = new Input(0, List.of());
  }

  private final long seed;
  private final boolean hasChoices;
  private final IntFunction<List<String>> rows;
  private final int[] rowOrder;
  private long inLeadIn;
  private long inWindow;

  RouteInputs(Route route, long levelSeed) {
    SplittableRandom random = new SplittableRandom(levelSeed ^ route.name().hashCode()).split();
    seed = random.nextLong();
    hasChoices = route.workload() != null && route.workload().hasChoices();
    RequestData data = route.request().data();
    rows = data == null ? _ -> List.of() : data.rows();
    rowOrder = new int[data == null ? 0 : data.rowCount()];
    for (int row = 0; row < rowOrder.length; row++) {
      int other = random.nextInt(row + 1);
      rowOrder[row] = rowOrder[other];
      rowOrder[other] = row;
    }
  }

  /** The lead-in counts down from -1, so it takes the rows that the window reaches last. */
  long nextNumber(long dueTime) {
    return dueTime < 0 ? - ++inLeadIn : inWindow++;
  }

  Input of(long number) {
    if (hasChoices) {
      return new Input(new SplittableRandom(seed + number).nextLong(), List.of());
    }
    return rowOrder.length == 0
        ? Input.NONE
        : new Input(0, rows.apply(rowOrder[Math.floorMod(number, rowOrder.length)]));
  }
}

package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Figure;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * How each figure moved from one run to another, at the points that are valid in both.
 *
 * @param pairs in the order of the earlier run
 */
public record Changes(Results before, Results after, List<Pair> pairs) {
  /** The same service, level and route in both runs. */
  public record Pair(Point.Valid before, Point.Valid after) {
    public boolean judged() {
      return Math.min(before.trials(), after.trials()) >= Estimate.FEWEST_TRIALS;
    }

    /** One that was on the edge before could tip over by chance, so it does not count. */
    public boolean becameOverloaded() {
      Health now = after.health();
      return judged()
          && before.health().keptUp()
          && (now.fellBehind() || now.crashes() + now.outOfMemory().size() > 0);
    }
  }

  public static Changes between(Results before, Results after) {
    List<Pair> pairs = new ArrayList<>();
    for (Point point : before.points()) {
      if (point instanceof Point.Valid valid) {
        after
            .valid(point.service(), point.load(), point.route())
            .ifPresent(later -> pairs.add(new Pair(valid, later)));
      }
    }
    return new Changes(before, after, List.copyOf(pairs));
  }

  /** Each compared figure of the later point over that of the earlier one. */
  public List<Comparison> of(Pair pair) {
    Yardstick yardstick = yardstick(Yardstick.PRACTICAL_MARGIN);
    return Results.COMPARED.stream()
        .flatMap(
            figure -> yardstick.change(pair.after(), pair.before(), figure, sameLoad()).stream())
        .toList();
  }

  /**
   * Whether a figure that clients notice is shown to be worse by more than a share. Costs never
   * count: from one run to the next they drift by more than the trials of either can show.
   */
  public boolean regressed(Comparison change, double bound) {
    Figure figure = change.figure();
    if (figure.better() == Figure.Better.HIGHER) {
      return change.ratio().atMost() < 1 - bound;
    }
    return (figure == Figure.FAILURE_SHARE || figure == Figure.RECOVERY || figure.isLatency())
        && yardstick(bound)
            .change(change.point(), change.reference(), figure, sameLoad())
            .filter(each -> each.difference() == Difference.HIGHER)
            .isPresent();
  }

  public long regressions(double bound) {
    return pairs.stream().filter(Pair::becameOverloaded).count()
        + pairs.stream()
            .flatMap(pair -> of(pair).stream())
            .filter(change -> regressed(change, bound))
            .count();
  }

  private boolean sameLoad() {
    return before.experiment().load().equals(after.experiment().load());
  }

  private Yardstick yardstick(double margin) {
    return new Yardstick(
        margin,
        Stream.of(before, after)
            .flatMap(results -> Stream.ofNullable(results.run().noiseFloor()))
            .toList());
  }
}

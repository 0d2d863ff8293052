package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Pod;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How one service costs less than another at the same level.
 *
 * @param lower its clearly lower figures; empty if it is cheaper for having a smaller pod
 */
public record Saving(String service, String than, List<Comparison> lower) {
  /**
   * A pod is what gets paid for, so it decides. Otherwise it takes less CPU or memory, and not more
   * of the other.
   */
  private static Optional<Saving> of(Results results, Point.Valid point, Point.Valid other) {
    Pod pod = results.experiment().service(point.service()).pod();
    Pod theirs = results.experiment().service(other.service()).pod();
    if (pod.smallerThan(theirs) || theirs.smallerThan(pod)) {
      return Optional.of(new Saving(point.service(), other.service(), List.of()))
          .filter(_ -> pod.smallerThan(theirs));
    }
    List<Comparison> costs =
        Stream.of(Figure.CPU, memoryOf(List.of(point, other)))
            .flatMap(figure -> Yardstick.of(results.run()).compare(point, other, figure).stream())
            .filter(cost -> cost.difference().clear())
            .toList();
    return !costs.isEmpty()
            && costs.stream().allMatch(cost -> cost.difference() == Difference.LOWER)
        ? Optional.of(new Saving(point.service(), other.service(), costs))
        : Optional.empty();
  }

  /** A valid point's savings on each other service among valid points. */
  public static List<Saving> among(Results results, Point point, List<? extends Point> all) {
    return all.stream()
        .filter(other -> !other.service().equals(point.service()))
        .flatMap(other -> of(results, (Point.Valid) point, (Point.Valid) other).stream())
        .toList();
  }

  /** The figure by which these points' memory can be compared. */
  public static Figure memoryOf(List<? extends Point> points) {
    return points.stream()
            .allMatch(point -> point.health().died() || point.series(Figure.POD_MEMORY).isPresent())
        ? Figure.POD_MEMORY
        : Figure.RSS;
  }

  public boolean byPod() {
    return lower.isEmpty();
  }
}

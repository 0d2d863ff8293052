package dev.asyncbench.experiment;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An experiment with {@code vary}: one experiment for each combination of the keys' values.
 *
 * @param combinations with the last key changing fastest
 */
public record Sweep(List<Key> keys, List<Experiment> combinations) {
  public static final int MOST_COMBINATIONS = ExperimentLimits.COMBINATIONS;

  /** A dotted key, and its values as they were typed. */
  public record Key(String name, List<String> values) {}

  public static int sizeOf(List<Key> keys) {
    return (int)
        keys.stream()
            .mapToLong(key -> key.values().size())
            .reduce(1, (product, count) -> Math.min(product * count, Integer.MAX_VALUE));
  }

  /** The position of each key's value in one combination. */
  static List<Integer> positions(List<Key> keys, int combination) {
    return IntStream.range(0, keys.size())
        .mapToObj(
            index ->
                combination
                    / sizeOf(keys.subList(index + 1, keys.size()))
                    % keys.get(index).values().size())
        .toList();
  }

  /** Each key's value in one combination. */
  public static List<String> values(List<Key> keys, int combination) {
    List<Integer> positions = positions(keys, combination);
    return IntStream.range(0, keys.size())
        .mapToObj(index -> keys.get(index).values().get(positions.get(index)))
        .toList();
  }

  /** Such as "services.pool.threads = 100, seed = 2". */
  public static String label(List<Key> keys, int combination) {
    List<String> values = values(keys, combination);
    return IntStream.range(0, keys.size())
        .mapToObj(index -> keys.get(index).name() + " = " + values.get(index))
        .collect(Collectors.joining(", "));
  }
}

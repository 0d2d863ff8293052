package dev.asyncbench.yaml;

import dev.asyncbench.input.Location;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** A YAML value as it was typed. Scalars stay text until a reader says what they should be. */
public sealed interface Yaml {
  Location location();

  /** The value on one line, for people to read. */
  default String inline() {
    return switch (this) {
      case Nothing _ -> "none";
      case Scalar scalar -> scalar.text();
      case Items list ->
          list.items().stream().map(Yaml::inline).collect(Collectors.joining(", ", "[", "]"));
      case Mapping mapping ->
          mapping.entries().entrySet().stream()
              .map(entry -> entry.getKey() + ": " + entry.getValue().value().inline())
              .collect(Collectors.joining(", ", "{", "}"));
    };
  }

  /** How a file spells a constant. */
  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** A value that was left out, left empty or written as null. */
  record Nothing(Location location) implements Yaml {}

  /**
   * One piece of text.
   *
   * @param glued whether only a comma parts it from the item before, as in {@code [1,500]}
   */
  record Scalar(Location location, String text, boolean glued) implements Yaml {}

  record Items(Location location, List<Yaml> items) implements Yaml {}

  record Mapping(Location location, Map<String, Entry> entries) implements Yaml {}

  /** A key's value, with the location of the key. */
  record Entry(Location location, Yaml value) {}
}

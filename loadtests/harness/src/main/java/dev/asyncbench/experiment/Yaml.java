package dev.asyncbench.experiment;

import java.util.List;
import java.util.Map;

/** A YAML value as it was typed. Scalars stay text until a reader says what they should be. */
sealed interface Yaml {
  Place place();

  /** A value that was left out, left empty or written as null. */
  record Nothing(Place place) implements Yaml {}

  /**
   * One piece of text.
   *
   * @param glued whether only a comma parts it from the item before, as in {@code [1,500]}
   */
  record Scalar(Place place, String text, boolean glued) implements Yaml {}

  record Items(Place place, List<Yaml> items) implements Yaml {}

  record Mapping(Place place, Map<String, Entry> entries) implements Yaml {}

  /** A key's value, with the place of the key. */
  record Entry(Place place, Yaml value) {}
}

package dev.asyncbench.metrics;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** The values of a role's meters at one moment. What was not measured is absent, never zero. */
public record Readings(@JsonValue Map<String, Double> values) {
  public static final Readings NONE = new Readings(Map.of());

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public Readings {
    values = Collections.unmodifiableSortedMap(new TreeMap<>(values));
  }

  public OptionalDouble get(String name) {
    Double value = values.get(name);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  /** How much a counter has grown, if both readings have it. */
  public OptionalDouble since(Readings earlier, String name) {
    Double now = values.get(name);
    Double then = earlier.values.get(name);
    return now == null || then == null ? OptionalDouble.empty() : OptionalDouble.of(now - then);
  }

  /** These readings with others added, which win where both have a name. */
  public Readings with(Readings others) {
    Map<String, Double> both = new HashMap<>(values);
    both.putAll(others.values);
    return new Readings(both);
  }

  public Readings only(Collection<String> names) {
    Map<String, Double> kept = new HashMap<>(values);
    kept.keySet().retainAll(names);
    return new Readings(kept);
  }
}

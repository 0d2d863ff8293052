package dev.asyncbench.experiment;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A YAML mapping that is being written. Keys keep their order, and a null value is left out. */
final class Fields {
  private final Map<String, Object> values = new LinkedHashMap<>();

  Fields put(String key, @Nullable Object value) {
    if (value != null) {
      values.put(key, plain(value));
    }
    return this;
  }

  Map<String, Object> toMap() {
    return values;
  }

  /** Makes every collection anew, since the YAML library writes an alias for one it meets twice. */
  private static Object plain(Object value) {
    return switch (value) {
      case Fields fields -> fields.values;
      case List<?> list ->
          list.stream().map(Fields::plain).collect(Collectors.toCollection(ArrayList::new));
      case Map<?, ?> map -> new LinkedHashMap<>(map);
      case Duration duration -> Durations.format(duration);
      case Enum<?> constant -> Words.key(constant);
      case Double number when number == number.longValue() -> number.longValue();
      default -> value;
    };
  }
}

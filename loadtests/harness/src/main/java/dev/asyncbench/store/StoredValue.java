package dev.asyncbench.store;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/**
 * A value in a stored JSON file. A field is either required, by {@link #get}, or has a default
 * where it is read, by {@link #find}. Fields that nothing asks for are ignored. A value that is
 * missing or of the wrong type throws {@link IllegalArgumentException}, which names its place.
 *
 * @param place its path in the file, such as {@code levels.window}; empty for the whole file
 */
public record StoredValue(JsonNode json, String place) {
  public StoredValue get(String name) {
    return find(name).orElseThrow(() -> child(name, json.path(name)).wrong("missing"));
  }

  /** Empty if the field is absent or null. */
  public Optional<StoredValue> find(String name) {
    require(json.isObject(), "an object");
    return json.hasNonNull(name) ? Optional.of(child(name, json.get(name))) : Optional.empty();
  }

  public <T> List<T> list(Function<StoredValue, T> item) {
    require(json.isArray(), "a list");
    return json.valueStream().map(each -> item.apply(new StoredValue(each, place))).toList();
  }

  /** In the file's order. */
  public <K, V> Map<K, V> map(Function<String, K> key, Function<StoredValue, V> value) {
    require(json.isObject(), "an object");
    Map<K, V> map = new LinkedHashMap<>();
    json.forEachEntry((name, each) -> map.put(key.apply(name), value.apply(child(name, each))));
    return map;
  }

  public String text() {
    require(json.isString(), "text");
    return json.stringValue();
  }

  public boolean flag() {
    require(json.isBoolean(), "true or false");
    return json.booleanValue();
  }

  public long count() {
    require(json.isIntegralNumber(), "a whole number");
    return json.longValue();
  }

  public int smallCount() {
    require(json.isInt(), "a whole number");
    return json.intValue();
  }

  /** JSON has no infinity or NaN, so those are stored as text. */
  public double number() {
    if (json.isString() && json.stringValue().matches("NaN|-?Infinity")) {
      return Double.parseDouble(json.stringValue());
    }
    require(json.isNumber(), "a number");
    return json.doubleValue();
  }

  public Duration duration() {
    return Duration.parse(text());
  }

  public Instant instant() {
    return Instant.parse(text());
  }

  private StoredValue child(String name, JsonNode value) {
    return new StoredValue(value, place.isEmpty() ? name : place + "." + name);
  }

  private void require(boolean met, String type) {
    if (!met) {
      throw wrong("not " + type);
    }
  }

  private IllegalArgumentException wrong(String how) {
    return new IllegalArgumentException((place.isEmpty() ? "its content" : place) + " is " + how);
  }
}

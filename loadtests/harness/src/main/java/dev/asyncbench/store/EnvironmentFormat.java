package dev.asyncbench.store;

import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.node.ObjectNode;

/** The stored form of {@code environment.json}. */
final class EnvironmentFormat {
  private EnvironmentFormat() {}

  static ObjectNode write(Environment environment) {
    ObjectNode json =
        StoredFile.newObject()
            .put("format", environment.format())
            .put("started", environment.started().toString())
            .put("quick", environment.quick())
            .put("machine", environment.machine());
    new TreeMap<>(environment.facts()).forEach(json.putObject("facts")::put);
    new TreeMap<>(environment.libraries()).forEach(json.putObject("libraries")::put);
    environment.notes().forEach(json.putArray("notes")::add);
    return json;
  }

  /** The one field that every format, past and future, has. */
  static int version(StoredValue stored) {
    return stored.get("format").smallCount();
  }

  static Environment read(StoredValue stored) {
    return new Environment(
        version(stored),
        stored.get("started").instant(),
        stored.get("quick").flag(),
        stored.get("machine").text(),
        texts(stored.get("facts")),
        texts(stored.get("libraries")),
        stored.get("notes").list(StoredValue::text));
  }

  private static Map<String, String> texts(StoredValue stored) {
    return stored.map(name -> name, StoredValue::text);
  }
}

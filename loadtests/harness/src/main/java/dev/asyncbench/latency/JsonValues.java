package dev.asyncbench.latency;

import dev.asyncbench.role.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Parses the JSON of a latency file. */
final class JsonValues {
  /** A document is held whole, in many times its size. A log is read line by line. */
  private static final int LONGEST_DOCUMENT = 8 << 20;

  private JsonValues() {}

  /**
   * Parses one value.
   *
   * @param line 0 for a whole document
   */
  static JsonNode parse(String json, int line, LatencyFile file) {
    if (json.length() > LONGEST_DOCUMENT) {
      throw file.mistake(
          line,
          "this JSON is over the limit of %s MB for one document. Put one call on each line."
              .formatted(LONGEST_DOCUMENT >> 20));
    }
    try {
      return Json.MAPPER.readTree(json);
    } catch (JacksonException e) {
      throw line > 0
          ? file.mistake(line, "this line is not JSON, or is cut short. Remove it.")
          : file.mistake(
              e.getLocation() == null ? 0 : Math.max(0, e.getLocation().getLineNr()),
              "the JSON is damaged or cut short here. Export it again.");
    }
  }

  /** The plain values of an object, with dots between nested keys. */
  static Map<String, String> flat(JsonNode object) {
    Map<String, String> values = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      JsonNode value = field.getValue();
      if (value.isObject()) {
        flat(value).forEach((key, inner) -> values.put(field.getKey() + "." + key, inner));
      } else if (value.isValueNode() && !value.isNull()) {
        values.put(field.getKey(), value.asString());
      }
    }
    return values;
  }
}

package dev.asyncbench.store;

import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Gives a file of an older format the fields that were added since. It goes by what the file lacks,
 * since a resumed run holds trials of both formats. No stored file is changed.
 */
final class Migration {
  private Migration() {}

  static JsonNode toCurrent(JsonNode file, Class<?> type) {
    if (type == Trial.class) {
      if (file.path("warmup") instanceof ObjectNode warmup && !warmup.has("ok")) {
        warmup.putNull("ok");
      }
      file.path("levels").forEach(level -> loadResult(level.path("client")));
    } else if (type == NoiseFloor.class) {
      loadResult(file.path("client"));
    }
    return file;
  }

  private static void loadResult(JsonNode node) {
    if (node instanceof ObjectNode result && !result.has("loopLag")) {
      result.put("resent", 0).putNull("loopLag");
      for (JsonNode each : result.path("routes")) {
        if (each instanceof ObjectNode route) {
          route.putNull("resent");
          route.putObject("statuses");
          route.putArray("flow");
        }
      }
    }
  }
}

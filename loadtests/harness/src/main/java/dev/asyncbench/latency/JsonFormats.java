package dev.asyncbench.latency;

import dev.asyncbench.workload.Latency;
import java.util.List;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Tells which kind of JSON a latency file holds, and passes it to that kind's reader. */
final class JsonFormats {
  private static final Pattern START = Pattern.compile("\\s*+(\\[\\s*+)?\\{\\s*+[\"}]");

  private JsonFormats() {}

  static boolean isOne(String start) {
    return START.matcher(start).lookingAt();
  }

  static Latency.Measured read(String text, LatencyFile file) {
    List<String> first =
        text.lines().map(String::strip).filter(line -> !line.isEmpty()).limit(2).toList();
    if (first.size() > 1
        && first.stream().allMatch(line -> line.startsWith("{"))
        && first.getFirst().endsWith("}")) {
      JsonNode row = JsonValues.parse(first.getFirst(), 1, file);
      return row.has("metric") && row.has("type") && row.has("data")
          ? K6Points.read(text, file)
          : JsonLog.read(text, file);
    }
    JsonNode document = JsonValues.parse(text, 0, file);
    if (document.path("metrics").isObject()) {
      return K6Summary.readJson(document.path("metrics"), text, file);
    }
    if (document.path("data").has("resultType")) {
      return PrometheusQuery.read(document.path("data"), file);
    }
    throw file.mistake(
        0,
        "this JSON is not k6's summary, the answer to a Prometheus query, or a log with one call on each line. Export the calls, or their percentiles, as CSV.");
  }
}

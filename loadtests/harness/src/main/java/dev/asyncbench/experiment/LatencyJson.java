package dev.asyncbench.experiment;

import dev.asyncbench.role.Json;
import dev.asyncbench.workload.Latency;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Reads JSON: k6's results or summary, the answer to a Prometheus query, or a log of calls. */
final class LatencyJson {
  private static final Pattern START = Pattern.compile("\\s*+(\\[\\s*+)?\\{\\s*+[\"}]");

  /** A document is held whole, in many times its size. A log is read line by line. */
  private static final int LONGEST_DOCUMENT = 8 << 20;

  private LatencyJson() {}

  static boolean isOne(String start) {
    return START.matcher(start).lookingAt();
  }

  static Latency.Measured read(String text, LatencyFile file) {
    List<String> first =
        text.lines().map(String::strip).filter(line -> !line.isEmpty()).limit(2).toList();
    if (first.size() > 1
        && first.stream().allMatch(line -> line.startsWith("{"))
        && first.getFirst().endsWith("}")) {
      JsonNode row = parse(first.getFirst(), 1, file);
      return row.has("metric") && row.has("type") && row.has("data")
          ? k6(text, file)
          : log(text, file);
    }
    JsonNode document = parse(text, 0, file);
    if (document.path("metrics").isObject()) {
      return K6Summary.readJson(document.path("metrics"), text, file);
    }
    if (document.path("data").has("resultType")) {
      return query(document.path("data"), file);
    }
    throw file.mistake(
        0,
        "this JSON is not k6's summary, the answer to a Prometheus query, or a log with one call on each line. Export the calls, or their percentiles, as CSV.");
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

  private static Latency.Measured k6(String text, LatencyFile file) {
    String metric = K6.metric(file, text);
    Duration unit = K6.unit(file, metric);
    Reading reading = new Reading(file, "samples from k6").from("metric", metric);
    var samples =
        new Samples(
            file, file.where().without(K6.METRIC), reading, LatencyValues.written(file, reading));
    Lines.each(
        text,
        (line, number) -> {
          // Most lines are of other metrics, and need no parsing.
          Map<String, String> row = Map.of();
          JsonNode point = line.contains(metric) ? parse(line, number, file) : null;
          if (point != null) {
            row = flat(point);
          }
          if (point != null
              && "Point".equals(row.get("type"))
              && metric.equals(row.get("metric"))) {
            samples.offer(
                flat(point.path("data").path("tags")),
                row.getOrDefault("data.value", ""),
                unit,
                number);
          } else {
            samples.passOver();
          }
        });
    return samples.measured();
  }

  private static Latency.Measured log(String text, LatencyFile file) {
    String field = latencyField(text, file);
    if (new Heading(field).namesStatistic()) {
      throw OverTime.refusal(file, 0, "each %s sums up many calls".formatted(Words.quote(field)));
    }
    Duration unit =
        file.unit(new Heading(field).unit().orElse(null), "the field " + Words.quote(field), 0);
    Reading reading = new Reading(file, "samples from a JSON log").from("field", field);
    var samples = new Samples(file, file.where(), reading, LatencyValues.written(file, reading));
    Lines.each(
        text,
        (line, number) -> {
          Map<String, String> row = flat(parse(line, number, file));
          String cell = row.getOrDefault(field, "");
          samples.offer(row, cell.equals("-") ? "" : cell, unit, number);
        });
    return samples.measured();
  }

  private static String latencyField(String text, LatencyFile file) {
    Set<String> numbers = new LinkedHashSet<>();
    Lines.each(
        text.lines().limit(Limits.ENTRIES).collect(Collectors.joining("\n")),
        (line, number) ->
            flat(parse(line, number, file))
                .forEach(
                    (key, value) -> {
                      if (Cell.isNumber(value)
                          && !value.matches("(\\d+\\.){3}\\d+")
                          && !new Heading(key).namesSomethingElse()
                          && (new Heading(key).confidence() == 3 || !OverTime.isEpoch(value))) {
                        numbers.add(key);
                      }
                    }));
    if (file.column() != null && text.contains(file.column().replaceFirst(".*\\.", "") + "\"")) {
      return file.column();
    }
    List<String> likely =
        numbers.stream()
            .filter(
                key ->
                    new Heading(key).confidence() > 1
                        || key.toLowerCase(Locale.ROOT).contains("time"))
            .toList();
    if (file.column() == null && likely.size() == 1) {
      return likely.getFirst();
    }
    throw file.mistake(
        0,
        numbers.isEmpty()
            ? "no field of this log holds a latency. Add the time that each call took to its format."
            : "it is not clear which field holds the latencies. Set 'column' beside 'file' to one of: %s."
                .formatted(Words.list(likely.isEmpty() ? numbers : likely)));
  }

  private static Latency.Measured query(JsonNode data, LatencyFile file) {
    if (!"vector".equals(flat(data).get("resultType"))) {
      throw OverTime.refusal(file, 0, "this is the answer to a range query, with values over time");
    }
    List<Metrics.Sample> samples = new ArrayList<>();
    for (JsonNode result : data.path("result")) {
      Map<String, String> labels = flat(result.path("metric"));
      String name = Objects.toString(labels.remove(Metrics.NAME), "");
      samples.add(new Metrics.Sample(name, labels, result.path("value").path(1).asString(""), 0));
    }
    return Metrics.read(samples, file);
  }

  /**
   * Parses one value.
   *
   * @param line 0 for a whole document
   */
  private static JsonNode parse(String json, int line, LatencyFile file) {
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
}

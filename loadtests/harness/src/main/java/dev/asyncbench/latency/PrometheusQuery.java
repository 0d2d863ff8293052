package dev.asyncbench.latency;

import dev.asyncbench.workload.Latency;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import tools.jackson.databind.JsonNode;

/** Reads the JSON with which Prometheus answers a query. */
final class PrometheusQuery {

  private PrometheusQuery() {}

  static Latency.Measured read(JsonNode data, LatencyFile file) {
    if (!"vector".equals(JsonValues.flat(data).get("resultType"))) {
      throw TimeSeries.refusal(
          file, 0, "this is the answer to a range query, with values over time");
    }
    List<PrometheusMetrics.Sample> samples = new ArrayList<>();
    for (JsonNode result : data.path("result")) {
      Map<String, String> labels = JsonValues.flat(result.path("metric"));
      String name = Objects.toString(labels.remove(PrometheusMetrics.NAME), "");
      samples.add(
          new PrometheusMetrics.Sample(name, labels, result.path("value").path(1).asString(""), 0));
    }
    return PrometheusMetrics.read(samples, file);
  }
}

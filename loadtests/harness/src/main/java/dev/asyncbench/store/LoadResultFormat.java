package dev.asyncbench.store;

import dev.asyncbench.role.Failure;
import dev.asyncbench.role.Flow;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.role.Timeline;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.HdrHistogram.Histogram;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The stored form of what the generator saw. The fields with a default came with format 2. */
final class LoadResultFormat {
  private LoadResultFormat() {}

  static void write(LoadResult result, ObjectNode json) {
    ArrayNode routes = json.putArray("routes");
    result.routes().forEach(route -> write(route, routes.addObject()));
    json.put("lateness", HistogramFormat.write(result.lateness()));
    ArrayNode slices = json.putArray("slices");
    result.slices().forEach(slice -> write(slice, slices.addObject()));
    json.put("sent", result.sent());
    write(result.failures(), json.putObject("failures"));
    ObjectNode examples = json.putObject("examples");
    new TreeMap<>(result.examples()).forEach((cause, text) -> examples.put(cause.name(), text));
    json.put("resent", result.resent());
    Histogram loopLag = result.loopLag();
    json.put("loopLag", loopLag == null ? null : HistogramFormat.write(loopLag));
    if (!result.timeline().routes().isEmpty()) {
      TimelineFormat.write(result.timeline(), json.putObject("timeline"));
    }
  }

  static LoadResult read(StoredValue stored) {
    return new LoadResult(
        new PackedList<>(stored.get("routes"), LoadResultFormat::readRoute),
        HistogramFormat.readPacked(stored.get("lateness")),
        new PackedList<>(stored.get("slices"), LoadResultFormat::readSlice),
        stored.get("sent").count(),
        stored.get("failures").map(Failure::valueOf, StoredValue::count),
        stored.get("examples").map(Failure::valueOf, StoredValue::text),
        stored.find("resent").map(StoredValue::count).orElse(0L),
        stored.find("loopLag").map(HistogramFormat::readPacked).orElse(null),
        stored.find("timeline").map(TimelineFormat::read).orElse(Timeline.NONE));
  }

  private static void write(LoadResult.RouteResult route, ObjectNode json) {
    json.put("route", route.route()).put("scheduled", route.scheduled()).put("ok", route.ok());
    write(route.failures(), json.putObject("failures"));
    json.put("okInWindow", route.okInWindow())
        .put("endedInWindow", route.endedInWindow())
        .put("latency", HistogramFormat.write(route.latency()))
        .put("resent", route.resent());
    if (route.retries() > 0) {
      json.put("retries", route.retries());
    }
    ObjectNode statuses = json.putObject("statuses");
    new TreeMap<>(route.statuses()).forEach((status, n) -> statuses.put(status.toString(), n));
    ArrayNode flow = json.putArray("flow");
    for (Flow slice : route.flow()) {
      flow.addObject()
          .put("due", slice.due())
          .put("ended", slice.ended())
          .put("heldMillis", slice.heldMillis());
    }
  }

  private static LoadResult.RouteResult readRoute(StoredValue stored) {
    return new LoadResult.RouteResult(
        stored.get("route").text(),
        stored.get("scheduled").count(),
        stored.get("ok").count(),
        stored.get("failures").map(Failure::valueOf, StoredValue::count),
        stored.get("okInWindow").count(),
        stored.get("endedInWindow").count(),
        HistogramFormat.read(stored.get("latency")),
        stored.find("resent").map(StoredValue::count).orElse(null),
        stored
            .find("statuses")
            .map(statuses -> statuses.map(Integer::valueOf, StoredValue::count))
            .orElse(Map.of()),
        stored.find("flow").map(flow -> flow.list(LoadResultFormat::readFlow)).orElse(List.of()),
        stored.find("retries").map(StoredValue::count).orElse(0L));
  }

  private static Flow readFlow(StoredValue stored) {
    return new Flow(
        stored.get("due").count(), stored.get("ended").count(), stored.get("heldMillis").number());
  }

  private static void write(LoadResult.Slice slice, ObjectNode json) {
    json.put("seconds", slice.seconds())
        .put("due", slice.due())
        .put("failed", slice.failed())
        .put("p50Millis", slice.p50Millis())
        .put("maxMillis", slice.maxMillis());
  }

  private static LoadResult.Slice readSlice(StoredValue stored) {
    return new LoadResult.Slice(
        stored.get("seconds").number(),
        stored.get("due").count(),
        stored.get("failed").count(),
        stored.find("p50Millis").map(StoredValue::number).orElse(null),
        stored.find("maxMillis").map(StoredValue::number).orElse(null));
  }

  private static void write(Map<Failure, Long> failures, ObjectNode json) {
    new TreeMap<>(failures).forEach((cause, count) -> json.put(cause.name(), count));
  }
}

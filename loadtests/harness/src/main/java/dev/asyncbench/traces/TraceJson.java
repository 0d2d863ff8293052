package dev.asyncbench.traces;

import dev.asyncbench.role.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.node.ObjectNode;

/**
 * Finds the spans in JSON of any of the formats, wrapped in any of the usual ways. It holds one
 * span's JSON at a time, however large the document is.
 */
final class TraceJson {
  private static final ObjectReader TREES =
      Json.MAPPER.reader().without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private static final Set<String> WRAPPERS =
      Set.of(
          "resourceSpans",
          "resource_spans",
          "batches",
          "scopeSpans",
          "scope_spans",
          "instrumentationLibrarySpans",
          "instrumentation_library_spans",
          "data",
          "result",
          "trace",
          "traces");

  /** Those of a span that stands alone, as Zipkin's do, and those that name the spans' service. */
  private static final Set<String> KEPT =
      Set.of(
          "traceId",
          "id",
          "parentId",
          "kind",
          "name",
          "timestamp",
          "duration",
          "localEndpoint",
          "remoteEndpoint",
          "tags",
          "traceID",
          "spanID",
          "parentSpanID",
          "references",
          "operationName",
          "startTime",
          "process",
          "resource",
          "processes",
          "annotations");

  private static final String OTHER_SPANS =
      "in another format, such as AWS X-Ray's or an SDK's console output; export it as OTLP JSON";

  /** Formats that are not read, by a key that only they have. */
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "resourceMetrics",
          "OTLP metrics, not traces",
          "resourceLogs",
          "OTLP logs, not traces",
          "traceEvents",
          "Chrome's trace events, which record no requests",
          "binaryAnnotations",
          "Zipkin v1; export it again from /api/v2/traces",
          "Segments",
          OTHER_SPANS,
          "trace_id",
          OTHER_SPANS,
          "parent_id",
          OTHER_SPANS);

  private static final String JAEGER_PROTOBUF =
      "Jaeger's protobuf model as JSON; download the traces from Jaeger's UI or its HTTP API";

  /** A span whose service may be named further on. */
  private record Unplaced(Span span, String process) {}

  private final SpanFormats formats;
  private final SpanList spans;
  private final List<Unplaced> unplaced = new ArrayList<>();
  private @Nullable String otherFormat;

  TraceJson(SpanFormats formats, SpanList spans) {
    this.formats = formats;
    this.spans = spans;
  }

  /** What the JSON seems to be, if that is a format which is not read. */
  Optional<String> otherFormat() {
    return Optional.ofNullable(otherFormat);
  }

  /**
   * Reads every value to the end. If the JSON breaks off, each whole resource or trace before that
   * stays read.
   */
  void read(JsonParser json) {
    unplaced.clear();
    while (json.nextToken() != null) {
      value(json);
      place(_ -> SpanFormats.NO_SERVICE, 0);
    }
  }

  private void value(JsonParser json) {
    if (json.isExpectedStartArrayToken()) {
      while (json.nextToken() != JsonToken.END_ARRAY) {
        value(json);
      }
    } else if (json.isExpectedStartObjectToken()) {
      object(json);
    }
  }

  private void object(JsonParser json) {
    int first = unplaced.size();
    ObjectNode kept = Json.MAPPER.createObjectNode();
    boolean foreign = false;
    for (String key = json.nextName(); key != null; key = json.nextName()) {
      json.nextToken();
      if (WRAPPERS.contains(key)) {
        value(json);
      } else if (key.equals("spans") && json.isExpectedStartArrayToken()) {
        while (json.nextToken() != JsonToken.END_ARRAY) {
          listed(TREES.readTree(json));
        }
      } else if (KEPT.contains(key)) {
        kept.set(key, TREES.readTree(json));
      } else {
        if (OTHER_FORMATS.containsKey(key)) {
          otherFormat = OTHER_FORMATS.get(key);
          foreign = true;
        }
        json.skipChildren();
      }
    }
    if (kept.has("resource")) {
      String service = formats.otlpService(kept.path("resource"));
      place(_ -> service, first);
    } else if (kept.has("processes")) {
      place(
          process -> formats.service(kept.path("processes").path(process).path("serviceName")),
          first);
    }
    if (!foreign) {
      alone(kept);
    }
  }

  private void listed(JsonNode span) {
    if (span.has("operationName") && !span.has("spanID")) {
      otherFormat = JAEGER_PROTOBUF;
    } else if (span.has("spanId") || span.has("span_id")) {
      unplaced.add(new Unplaced(formats.otlp(span), ""));
    } else if (span.has("spanID") && !span.has("process")) {
      unplaced.add(new Unplaced(formats.jaeger(span), span.path("processID").asString("")));
    } else {
      alone(span);
    }
    spans.requireRoomFor(unplaced.size());
  }

  private void alone(JsonNode span) {
    if (span.has("spanID") && span.has("operationName")) {
      spans.add(formats.jaeger(span));
    } else if (span.path("annotations").path(0).has("endpoint") && !span.has("localEndpoint")) {
      otherFormat = OTHER_FORMATS.get("binaryAnnotations");
    } else if (span.has("traceId") && span.has("id")) {
      spans.add(formats.zipkin(span));
    }
  }

  private void place(UnaryOperator<String> serviceOfProcess, int first) {
    List<Unplaced> placed = unplaced.subList(first, unplaced.size());
    placed.forEach(each -> spans.add(each.span.of(serviceOfProcess.apply(each.process))));
    placed.clear();
  }
}

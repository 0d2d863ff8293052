package dev.asyncbench.traces;

import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import tools.jackson.databind.json.JsonMapper;

/** The ways in which tools export spans. */
enum TraceFormat {
  OTLP,
  OTLP_LINES,
  TEMPO,
  JAEGER,
  ZIPKIN,
  ZIPKIN_SHARED_IDS;

  String write(List<SampleSpan> spans) {
    return switch (this) {
      case OTLP ->
          JsonMapper.shared()
              .writerWithDefaultPrettyPrinter()
              .writeValueAsString(Map.of("result", Map.of("resourceSpans", resources(spans))));
      case OTLP_LINES ->
          spans.stream()
              .gather(Gatherers.windowFixed(7))
              .map(batch -> json(Map.of("resourceSpans", resources(batch))) + "\n")
              .collect(Collectors.joining());
      case TEMPO -> json(Map.of("batches", resources(spans)));
      case JAEGER ->
          json(Map.of("data", by(spans, SampleSpan::trace).map(TraceFormat::jaeger).toList()));
      case ZIPKIN ->
          json(spans.stream().map(span -> zipkin(span, span.id(), span.parent())).toList());
      case ZIPKIN_SHARED_IDS ->
          json(by(spans, SampleSpan::trace).map(TraceFormat::sharingIds).toList());
    };
  }

  /** With the resource after its spans, which a reader must not mind. */
  private List<Object> resources(List<SampleSpan> spans) {
    boolean tempo = this == TEMPO;
    LongFunction<String> id =
        number ->
            tempo
                ? Base64.getEncoder().encodeToString(ByteBuffer.allocate(8).putLong(number).array())
                : hex(number);
    return by(spans, SampleSpan::service)
        .<Object>map(
            ofService -> {
              List<Object> written =
                  ofService.stream()
                      .<Object>map(
                          span ->
                              Map.of(
                                  "traceId",
                                  id.apply(span.trace()),
                                  "spanId",
                                  id.apply(span.id()),
                                  "parentSpanId",
                                  span.parent() == 0 ? "" : id.apply(span.parent()),
                                  "name",
                                  span.name(),
                                  "kind",
                                  tempo
                                      ? "SPAN_KIND_" + span.kind()
                                      : List.of(
                                              "",
                                              "INTERNAL",
                                              "SERVER",
                                              "CLIENT",
                                              "PRODUCER",
                                              "CONSUMER")
                                          .indexOf(span.kind()),
                                  "startTimeUnixNano",
                                  tempo ? span.start() * 1000 : span.start() + "000",
                                  "endTimeUnixNano",
                                  span.end() + "000",
                                  "attributes",
                                  attributes(span.tags())))
                      .toList();
              Map<String, Object> group = new LinkedHashMap<>();
              group.put(
                  tempo ? "instrumentationLibrarySpans" : "scopeSpans",
                  List.of(Map.of("spans", written)));
              group.put(
                  "resource",
                  Map.of(
                      "attributes",
                      attributes(Map.of("service.name", ofService.getFirst().service()))));
              return group;
            })
        .toList();
  }

  private static List<Object> attributes(Map<String, String> tags) {
    return tags.entrySet().stream()
        .<Object>map(
            tag -> Map.of("key", tag.getKey(), "value", Map.of("stringValue", tag.getValue())))
        .toList();
  }

  private static Object jaeger(List<SampleSpan> trace) {
    List<String> services = trace.stream().map(SampleSpan::service).distinct().toList();
    List<Object> spans =
        trace.stream()
            .<Object>map(
                span ->
                    Map.of(
                        "traceID",
                        hex(span.trace()),
                        "spanID",
                        hex(span.id()),
                        "operationName",
                        span.name(),
                        "startTime",
                        span.start(),
                        "duration",
                        span.end() - span.start(),
                        "processID",
                        "p" + services.indexOf(span.service()),
                        "references",
                        span.parent() == 0
                            ? List.of()
                            : List.of(
                                Map.of(
                                    "refType",
                                    "CHILD_OF",
                                    "traceID",
                                    hex(span.trace()),
                                    "spanID",
                                    hex(span.parent()))),
                        "tags",
                        Stream.concat(
                                span.tags().entrySet().stream(),
                                Stream.of(
                                    Map.entry("span.kind", span.kind().toLowerCase(Locale.ROOT))))
                            .map(tag -> Map.of("key", tag.getKey(), "value", tag.getValue()))
                            .toList()))
            .toList();
    return Map.of(
        "spans",
        spans,
        "processes",
        services.stream()
            .collect(
                Collectors.toMap(
                    service -> "p" + services.indexOf(service),
                    service -> Map.of("serviceName", service))));
  }

  /** A server's span takes the id and the parent of the client's. */
  private static Object sharingIds(List<SampleSpan> trace) {
    Map<Long, SampleSpan> clients = new HashMap<>();
    for (SampleSpan span : trace) {
      trace.stream()
          .filter(
              other ->
                  span.kind().equals("SERVER")
                      && other.id() == span.parent()
                      && other.kind().equals("CLIENT"))
          .forEach(client -> clients.put(span.id(), client));
    }
    return trace.stream()
        .map(
            span -> {
              SampleSpan owner = clients.getOrDefault(span.id(), span);
              return zipkin(
                  span,
                  owner.id(),
                  clients.containsKey(owner.parent())
                      ? clients.get(owner.parent()).id()
                      : owner.parent());
            })
        .toList();
  }

  private static Object zipkin(SampleSpan span, long id, long parent) {
    Map<String, Object> written =
        new HashMap<>(
            Map.of(
                "traceId",
                hex(span.trace()),
                "id",
                hex(id),
                "name",
                span.name(),
                "timestamp",
                span.start(),
                "duration",
                span.end() - span.start(),
                "localEndpoint",
                Map.of("serviceName", span.service()),
                "tags",
                span.tags()));
    if (parent != 0) {
      written.put("parentId", hex(parent));
    }
    if (!span.kind().matches("|INTERNAL")) {
      written.put("kind", span.kind());
    }
    return written;
  }

  private static Stream<List<SampleSpan>> by(
      List<SampleSpan> spans, Function<SampleSpan, Object> key) {
    return spans.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream();
  }

  private static String hex(long id) {
    return HexFormat.of().toHexDigits(id);
  }

  private static String json(Object value) {
    return JsonMapper.shared().writeValueAsString(value);
  }
}

package dev.asyncbench.traces;

import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Reads one span's JSON, in each format. Equal names share one object, since there are millions.
 */
final class SpanFormats {
  static final String NO_SERVICE = "unknown_service";
  private static final int MOST_SHARED = 100_000;

  /** So that no sum of times overflows. In nanoseconds, it is the year 2116. */
  private static final double LATEST = 0x1p62;

  private final Map<Object, Object> shared = new HashMap<>();

  /** Its service is set later, from its resource. */
  Span otlp(JsonNode span) {
    var tags = new SpanTags();
    for (JsonNode attribute : span.path("attributes")) {
      String key = attribute.path("key").asString("");
      if (SpanTags.isRead(key)) {
        attribute.path("value").forEach(value -> tags.put(key, value));
      }
    }
    long start = nanos(either(span, "startTimeUnixNano", "start_time_unix_nano"), 1);
    long end = nanos(either(span, "endTimeUnixNano", "end_time_unix_nano"), 1);
    Span.Kind kind = tags.kind(span.path("kind").asString(""));
    String status = span.path("status").path("code").asString("");
    return new Span(
        id(either(span, "traceId", "trace_id")),
        id(either(span, "spanId", "span_id")),
        id(either(span, "parentSpanId", "parent_span_id")),
        NO_SERVICE,
        kind,
        start,
        end - start,
        operation(span, "name", tags),
        peer(tags, kind, "", ""),
        status.equals("2") || status.endsWith("ERROR") || tags.failed(),
        false);
  }

  String otlpService(JsonNode resource) {
    for (JsonNode attribute : resource.path("attributes")) {
      if (attribute.path("key").asString("").equals("service.name")) {
        return service(either(attribute.path("value"), "stringValue", "string_value"));
      }
    }
    return NO_SERVICE;
  }

  /** Unless it carries its process, its service is set later, from its trace's. */
  Span jaeger(JsonNode span) {
    var tags = new SpanTags();
    span.path("tags").forEach(tag -> tags.put(tag.path("key").asString(""), tag.path("value")));
    long trace = id(span.path("traceID"));
    long parent = id(span.path("parentSpanID"));
    boolean followsFrom = false;
    for (JsonNode reference : span.path("references")) {
      boolean follows = reference.path("refType").asString("").equals("FOLLOWS_FROM");
      // One to another trace is only a link.
      boolean sameTrace = !reference.has("traceID") || id(reference.path("traceID")) == trace;
      if (sameTrace && (parent == 0 || (followsFrom && !follows))) {
        parent = id(reference.path("spanID"));
        followsFrom = follows;
      }
    }
    Span.Kind kind = tags.kind("");
    return new Span(
        trace,
        id(span.path("spanID")),
        parent,
        service(span.path("process").path("serviceName")),
        kind,
        nanos(span.path("startTime"), 1000),
        nanos(span.path("duration"), 1000),
        operation(span, "operationName", tags),
        peer(tags, kind, "", ""),
        tags.failed(),
        followsFrom);
  }

  Span zipkin(JsonNode span) {
    var tags = new SpanTags();
    span.path("tags").forEachEntry(tags::put);
    Span.Kind kind = tags.kind(span.path("kind").asString(""));
    JsonNode remote = span.path("remoteEndpoint");
    // A message that is only sent has no duration.
    long duration =
        kind == Span.Kind.PRODUCER && !span.has("duration")
            ? 0
            : nanos(span.path("duration"), 1000);
    return new Span(
        id(span.path("traceId")),
        id(span.path("id")),
        id(span.path("parentId")),
        service(span.path("localEndpoint").path("serviceName")),
        kind,
        nanos(span.path("timestamp"), 1000),
        duration,
        operation(span, "name", tags),
        peer(
            tags,
            kind,
            remote.path("serviceName").asString(""),
            remote.has("ipv4")
                ? remote.path("ipv4").asString("")
                    + (remote.has("port") ? ":" + remote.path("port").asString("") : "")
                : ""),
        tags.failed(),
        false);
  }

  String service(JsonNode name) {
    String text = name.asString("").strip();
    return text.isEmpty() ? NO_SERVICE : share(text, String.class);
  }

  private Span.Operation operation(JsonNode span, String key, SpanTags tags) {
    return share(tags.operation(span.path(key).asString("")), Span.Operation.class);
  }

  private Span.@Nullable Peer peer(
      SpanTags tags, Span.Kind kind, String remoteService, String remoteAddress) {
    Span.Peer peer =
        kind == Span.Kind.SERVER || kind == Span.Kind.CONSUMER
            ? null
            : tags.peer(remoteService, remoteAddress);
    return peer == null ? null : share(peer, Span.Peer.class);
  }

  private <T> T share(T value, Class<T> type) {
    Object known =
        shared.size() < MOST_SHARED ? shared.putIfAbsent(value, value) : shared.get(value);
    return known == null ? value : type.cast(known);
  }

  private static JsonNode either(JsonNode owner, String key, String otherKey) {
    return owner.has(key) ? owner.path(key) : owner.path(otherKey);
  }

  /** From a number or its text; -1 if it is neither. */
  private static long nanos(JsonNode time, int nanosPerUnit) {
    double rough = time.asDouble(-1) * nanosPerUnit;
    if (!(rough >= 0 && rough < LATEST)) {
      return -1;
    }
    long whole = time.isIntegralNumber() || time.isString() ? time.asLong(-1) : -1;
    return whole < 0 ? (long) rough : whole * nanosPerUnit;
  }

  /**
   * The same for an id in hex of any case, with or without leading zeros, or in Base64. 0 for none.
   */
  private static long id(JsonNode node) {
    String text = node.asString("");
    if (text.endsWith("=")) {
      try {
        text = HexFormat.of().formatHex(Base64.getDecoder().decode(text));
      } catch (IllegalArgumentException _) {
        // Its text tells it from others all the same.
      }
    }
    long hash = 0;
    for (int at = 0; at < text.length(); at++) {
      if (hash != 0 || text.charAt(at) != '0') {
        hash = (hash + Character.toLowerCase(text.charAt(at))) * 0x9e3779b97f4a7c15L;
        hash ^= hash >>> 29;
      }
    }
    return hash;
  }
}

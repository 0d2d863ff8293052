package dev.asyncbench.traces;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A span before it has a format, with its times in microseconds. Its kind is in capitals, or empty.
 */
record SampleSpan(
    long trace,
    long id,
    long parent,
    String service,
    String kind,
    String name,
    long start,
    long end,
    Map<String, String> tags) {
  static final long EPOCH = 1_790_000_000_000_000L;

  /**
   * With its times in milliseconds from the start of its trace, and its tags as keys and values.
   */
  static SampleSpan of(
      long trace,
      long id,
      long parent,
      String service,
      String kind,
      String name,
      long from,
      long to,
      String... tags) {
    Map<String, String> byKey = new LinkedHashMap<>();
    for (int at = 0; at < tags.length; at += 2) {
      byKey.put(tags[at], tags[at + 1]);
    }
    long start = EPOCH + trace * 100_000;
    return new SampleSpan(
        trace, id, parent, service, kind, name, start + from * 1000, start + to * 1000, byKey);
  }
}

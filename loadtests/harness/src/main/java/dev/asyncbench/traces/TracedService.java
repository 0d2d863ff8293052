package dev.asyncbench.traces;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A service that the traces name.
 *
 * @param otherWork the jobs and messages that it began
 */
record TracedService(String name, long spans, long requests, long otherWork) {
  /** The busiest first. */
  static List<TracedService> allIn(SpanList spans) {
    Map<String, TracedService> services = new HashMap<>();
    spans.forEachTrace(
        trace -> {
          for (SpanNode node : SpanNode.link(trace)) {
            SpanNode.Start start = node.starts();
            services.merge(
                node.span.service(),
                new TracedService(
                    node.span.service(),
                    1,
                    start == SpanNode.Start.REQUEST ? 1 : 0,
                    start == SpanNode.Start.OTHER_WORK ? 1 : 0),
                TracedService::plus);
          }
        });
    return services.values().stream()
        .sorted(
            Comparator.comparingLong((TracedService each) -> -each.requests)
                .thenComparing(TracedService::name))
        .toList();
  }

  private TracedService plus(TracedService other) {
    return new TracedService(
        name, spans + other.spans, requests + other.requests, otherWork + other.otherWork);
  }
}

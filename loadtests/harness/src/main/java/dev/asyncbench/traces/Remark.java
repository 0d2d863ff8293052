package dev.asyncbench.traces;

import dev.asyncbench.report.Words;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Something in the traces that was dropped or had to be guessed, and is counted for the user. */
enum Remark {
  DUPLICATE("span", "Left out: %s that came more than once, or in parts."),
  ORPHAN(
      "span",
      "Orphans: %s whose parent is not in the traces. A call may be missing where one belongs."),
  INCOMPLETE(
      "request",
      "Left out: %s with a span that is an orphan or has no time, since calls would be missing."),
  INCOMPLETE_KEPT(
      "request",
      "Kept, as their routes have no others: %s with a span that is an orphan or has no time. Calls are likely to be missing."),
  UNTIMED("request", "Left out: %s with no start or no duration."),
  TOO_LARGE("request", "Left out: %s that lasted over 10 minutes, or made over 1,000 calls."),
  FAILED(
      "request",
      "Left out of the calls and times, and counted in the weights: %s that failed, and may have stopped early."),
  FAILED_KEPT(
      "request",
      "Kept, as their routes have no others: %s that failed. In the model they succeed."),
  OTHER_WORK(
      "span", "Left out: %s that began work other than a request, such as a job or a message."),
  NO_SERVER_SPANS(
      "span",
      "Guessed: the service has no server spans, so a request is any span at which its work begins (%s)."),
  SKEW(
      "call",
      "Clock skew: in %s, the callee's span starts outside the caller's. Only the caller's clock was used."),
  NO_CLIENT_SPAN(
      "call",
      "Guessed: %s had no span at the caller, so the callee's span gave the time. That leaves out the network."),
  MOVED(
      "call",
      "Clock skew: %s lay before or after the request that made them, and were moved into it. Their order is a guess."),
  UNNAMED_PEER("call", "Guessed: %s named no service or address, and go to the backend 'unknown'."),
  RARE_PEER(
      "call", "Merged: %s went to the rarest of over 60 peers, and go to the backend 'other'."),
  FOLDED(
      "request",
      "Guessed: %s had no route in the traces, so what looks like an id in a path was folded into {id}."),
  RARE_ROUTE("request", "Left out: %s on the rarest routes, past the limit of 100."),
  RARE_CALL(
      "call step",
      "Left out: %s that under 0.1%% of a route's requests make, or that would pass the limit on steps."),
  OVERLAP(
      "fan-out", "Guessed: in %s the calls overlap in no one pattern, and the nearest was taken.");

  private final String noun;
  private final String words;

  Remark(String noun, String words) {
    this.noun = noun;
    this.words = words;
  }

  /** How often each was met. */
  static final class Counts {
    private final Map<Remark, Long> counts = new EnumMap<>(Remark.class);

    void add(Remark remark, long count) {
      if (count > 0) {
        counts.merge(remark, count, Long::sum);
      }
    }

    List<String> sentences() {
      return counts.entrySet().stream()
          .map(
              count ->
                  count
                      .getKey()
                      .words
                      .formatted(Words.count(count.getValue(), count.getKey().noun)))
          .toList();
    }
  }
}

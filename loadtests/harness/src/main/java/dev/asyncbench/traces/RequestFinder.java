package dev.asyncbench.traces;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds one service's requests in traces, each with the calls that it made. */
final class RequestFinder {
  private static final Duration LONGEST = Duration.ofMinutes(10);
  private static final int MOST_CALLS = 1000;

  /** Some tracers round a span's start to the millisecond. */
  private static final long ROUNDING_NANOS = 1_000_000;

  private final String service;
  private final SpanNode.Start wanted;
  private final Remark.Counts remarks;
  private final List<TracedRequest> requests = new ArrayList<>();

  private RequestFinder(String service, SpanNode.Start wanted, Remark.Counts remarks) {
    this.service = service;
    this.wanted = wanted;
    this.remarks = remarks;
  }

  /** In the order of their start. */
  static List<TracedRequest> find(SpanList spans, TracedService service, Remark.Counts remarks) {
    var finder =
        new RequestFinder(
            service.name(),
            service.requests() > 0 ? SpanNode.Start.REQUEST : SpanNode.Start.OTHER_WORK,
            remarks);
    remarks.add(
        service.requests() > 0 ? Remark.OTHER_WORK : Remark.NO_SERVER_SPANS, service.otherWork());
    spans.forEachTrace(finder::search);
    finder.requests.sort(Comparator.comparingLong(TracedRequest::start));
    return finder.requests;
  }

  private void search(List<Span> trace) {
    if (trace.stream().noneMatch(this::isOurs)) {
      return;
    }
    List<SpanNode> nodes = SpanNode.link(trace);
    remarks.add(Remark.DUPLICATE, trace.size() - nodes.size());
    remarks.add(Remark.ORPHAN, nodes.stream().filter(SpanNode::orphan).count());
    NavigableSet<Long> lostAt =
        nodes.stream()
            .filter(
                node ->
                    node.orphan() && isOurs(node.span) && node.starts() == SpanNode.Start.NOTHING)
            .map(node -> node.span.start())
            .collect(Collectors.toCollection(TreeSet::new));
    for (SpanNode node : nodes) {
      if (isOurs(node.span) && node.starts() == wanted) {
        if (node.span.timed()) {
          add(node, lostAt.subSet(node.span.start(), true, node.span.end(), true).isEmpty());
        } else {
          remarks.add(Remark.UNTIMED, 1);
        }
      }
    }
  }

  private void add(SpanNode entry, boolean noOrphans) {
    Span request = entry.span;
    Span.Operation operation = request.operation();
    boolean whole = noOrphans;
    List<TracedRequest.Call> calls = new ArrayList<>();
    Deque<SpanNode> inside = new ArrayDeque<>(List.of(entry));
    while (!inside.isEmpty()) {
      SpanNode node = inside.pop();
      if (node.span.kind() == Span.Kind.SERVER
          && operation.source() != Span.Operation.Source.ROUTE
          && node.span.operation().source() == Span.Operation.Source.ROUTE) {
        operation = node.span.operation();
      }
      for (SpanNode child : node.children) {
        if (isOurs(child.span) && !isCall(child)) {
          if (child.starts() == SpanNode.Start.NOTHING) {
            inside.push(child);
          }
        } else if (child.span.timed()) {
          calls.add(
              isOurs(child.span)
                  ? byCaller(child, request)
                  : byCallee(child.span, node.span.timed() ? node.span : request, request));
        } else {
          whole = false;
        }
      }
    }
    if (request.duration() > LONGEST.toNanos()
        || calls.size() > MOST_CALLS
        || calls.stream().anyMatch(call -> call.start() + call.duration() > LONGEST.toNanos())) {
      remarks.add(Remark.TOO_LARGE, 1);
      return;
    }
    calls.sort(Comparator.comparingLong(TracedRequest.Call::start));
    requests.add(
        new TracedRequest(
            operation,
            request.start(),
            request.duration(),
            List.copyOf(calls),
            request.failed(),
            whole));
  }

  /**
   * A span of no kind is a call if all that it holds is another service's answer, or if it is an
   * HTTP request that holds nothing.
   */
  private boolean isCall(SpanNode node) {
    if (node.span.kind() != Span.Kind.UNKNOWN) {
      return node.span.kind().calls();
    }
    return node.children.isEmpty()
        ? node.span.peer() != null
        : node.children.size() == 1
            && !isOurs(node.children.getFirst().span)
            && node.children.getFirst().span.kind() != Span.Kind.CONSUMER;
  }

  private TracedRequest.Call byCaller(SpanNode call, Span request) {
    Span span = call.span;
    Span answer = span.kind() == Span.Kind.PRODUCER ? null : answerTo(call);
    if (answer != null
        && answer.timed()
        && (answer.start() < span.start() - ROUNDING_NANOS
            || answer.start() > span.end() + ROUNDING_NANOS)) {
      remarks.add(Remark.SKEW, 1);
    }
    remarks.add(Remark.MOVED, span.start() < request.start() - ROUNDING_NANOS ? 1 : 0);
    return new TracedRequest.Call(
        answer == null ? null : answer.service(),
        span.peer(),
        span.operation(),
        Math.max(0, span.start() - request.start()),
        span.duration(),
        span.failed(),
        span.followsFrom());
  }

  /** A client library may put spans of its own in between, as for each try. */
  private static @Nullable Span answerTo(SpanNode call) {
    Deque<SpanNode> below = new ArrayDeque<>(List.of(call));
    for (int looked = 0; looked < 100 && !below.isEmpty(); looked++) {
      for (SpanNode child : below.pop().children) {
        if (!child.span.service().equals(call.span.service())
            || child.span.kind() == Span.Kind.SERVER) {
          return child.span;
        }
        below.add(child);
      }
    }
    return null;
  }

  /** By the callee's clock, unless that puts it outside the span that waited for it. */
  private TracedRequest.Call byCallee(Span answer, Span caller, Span request) {
    remarks.add(Remark.NO_CLIENT_SPAN, 1);
    boolean detached = answer.followsFrom() || answer.kind() == Span.Kind.CONSUMER;
    long latest =
        detached || answer.duration() > caller.duration()
            ? Long.MAX_VALUE
            : caller.end() - answer.duration();
    long start = Math.clamp(answer.start(), caller.start(), latest);
    remarks.add(Remark.MOVED, Math.abs(start - answer.start()) > ROUNDING_NANOS ? 1 : 0);
    return new TracedRequest.Call(
        answer.service(),
        null,
        answer.operation(),
        Math.max(0, start - request.start()),
        answer.duration(),
        answer.failed(),
        detached);
  }

  private boolean isOurs(Span span) {
    return span.service().equals(service);
  }
}

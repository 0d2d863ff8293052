package dev.asyncbench.experiment;

import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Fault;
import dev.asyncbench.workload.Latency;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads {@code backends:}. */
final class BackendReader {
  static final List<String> KEYS =
      List.of("type", "latency", "capacity", "errors", "size", "faults", "url");
  static final List<String> FAULT_KEYS = List.of("kind", "from", "for", "by");
  static final List<String> LATENCY_KEYS =
      List.of("p50", "p99", "file", "column", "unit", "decimal", "where");
  private static final Latency INSTANT = new Latency.Fixed(Duration.ZERO);

  private BackendReader() {}

  /**
   * Reads every backend.
   *
   * @param window the measured time at each level; null if that is itself mistaken
   */
  static List<Backend> read(Node section, @Nullable Duration window) {
    List<Backend> backends = new ArrayList<>();
    Map<String, String> variables = new HashMap<>();
    Names.entriesOf(section)
        .forEach(
            (name, node) -> {
              String variable = Names.backendVariable(name);
              String other = variables.putIfAbsent(variable, name);
              if (other != null) {
                node.mistake(
                    "this and %s would both be passed on as %s. Rename one."
                        .formatted(Words.quote(other), variable));
              }
              backends.add(backend(name, node.allow(KEYS), window));
            });
    return List.copyOf(backends);
  }

  private static Backend backend(String name, Node node, @Nullable Duration window) {
    if (!node.isPresent()) {
      node.mistake("this backend has no settings. Give it at least { latency: 100ms }.");
    }
    Optional<Backend.Type> type = node.get("type").choice(Backend.Type.class);
    Latency latency = latency(node.required("latency", "100ms"));
    int size = node.get("size").parsed(BackendReader::size).orElse(Backend.DEFAULT_SIZE);
    if (type.equals(Optional.of(Backend.Type.POSTGRES))) {
      node.get("capacity")
          .refuse(
              "a real database has its own capacity. Remove this, and bound the pool with a service's 'connections'.");
      for (String key : List.of("errors", "faults")) {
        node.get(key)
            .refuse("a real database cannot be told to fail. Remove this, or use type: http.");
      }
      String url = node.get("url").parsed(Urls::postgres).orElse(null);
      return new Backend(name, Backend.Type.POSTGRES, latency, null, 0, size, List.of(), url);
    }
    if (type.isPresent() || !node.mentions("type")) {
      node.get("url").refuse("only a database has a url. Add type: postgres, or remove this.");
    }
    List<Node> faults = node.get("faults").items();
    if (faults.size() > Limits.ENTRIES) {
      node.get("faults")
          .mistake("this is over the limit of %s faults. Remove some.".formatted(Limits.ENTRIES));
    }
    return new Backend(
        name,
        Backend.Type.HTTP,
        latency,
        node.get("capacity").whole(1, Limits.AT_ONCE).orElse(null),
        node.get("errors").share().orElse(0.0),
        size,
        faults.stream().map(fault -> fault(fault.allow(FAULT_KEYS), window)).toList(),
        null);
  }

  private static int size(String text) {
    double bytes = Numbers.bytes(text);
    if (bytes > Limits.REPLY_BYTES) {
      throw new BadInput(
          "%s is over the limit of %sMB. Make it smaller."
              .formatted(Words.quote(text), Limits.REPLY_BYTES >> 20));
    }
    return (int) Math.round(bytes);
  }

  private static Latency latency(Node node) {
    if (!node.isMapping()) {
      return node.duration().<Latency>map(Latency.Fixed::new).orElse(INSTANT);
    }
    node.allow(LATENCY_KEYS);
    if (node.mentions("file")) {
      for (String key : List.of("p50", "p99")) {
        node.get(key).refuse("the file gives the percentiles. Keep either it or p50 and p99.");
      }
      return LatencyFile.read(node).orElse(INSTANT);
    }
    for (String key : List.of("column", "unit", "decimal", "where")) {
      node.get(key).refuse("this describes a file of latencies. Add 'file', or remove this.");
    }
    Optional<Duration> p50 = node.required("p50", "20ms").positiveDuration();
    Optional<Duration> p99 = node.required("p99", "200ms").positiveDuration();
    if (p50.isEmpty() || p99.isEmpty()) {
      return INSTANT;
    }
    if (p99.get().compareTo(p50.get()) < 0) {
      node.get("p99").mistake("p99 is below p50. Swap them, or check their units.");
    }
    return new Latency.LogNormal(p50.get(), p99.get());
  }

  private static Fault fault(Node node, @Nullable Duration window) {
    Optional<Fault.Kind> kind = node.required("kind", "hang").choice(Fault.Kind.class);
    Duration from = node.get("from").duration().orElse(Duration.ZERO);
    if (window != null && from.compareTo(window) >= 0) {
      node.get("from")
          .mistake(
              "the fault would start after the measured %s has ended. Start it sooner, or raise load.duration."
                  .formatted(Durations.format(window)));
    }
    Duration lasting = node.required("for", "2s").positiveDuration().orElse(Duration.ZERO);
    Duration extra = Duration.ZERO;
    if (kind.equals(Optional.of(Fault.Kind.SLOWDOWN))) {
      extra = node.required("by", "500ms").positiveDuration().orElse(Duration.ZERO);
    } else if (kind.isPresent()) {
      node.get("by").refuse("only a slowdown adds time. Remove this, or use kind: slowdown.");
    }
    return new Fault(kind.orElse(Fault.Kind.HANG), from, lasting, extra);
  }
}

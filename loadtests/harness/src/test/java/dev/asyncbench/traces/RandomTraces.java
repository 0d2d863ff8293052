package dev.asyncbench.traces;

import dev.asyncbench.workload.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes call graphs at random, and the spans that a service with those graphs would give. */
final class RandomTraces {
  final Map<String, Step> routes = new LinkedHashMap<>();
  final List<SampleSpan> spans = new ArrayList<>();

  private final SplittableRandom random;
  private final Map<String, Integer> longestMillis = new HashMap<>();
  private final Map<Step.Maybe, List<Boolean>> packs = new HashMap<>();
  private long trace;
  private long lastId;

  RandomTraces(long seed) {
    random = new SplittableRandom(seed);
    for (int route = random.nextInt(1, 3); route > 0; route--) {
      routes.put(
          "GET /r" + route + "/{id}",
          new Step.Sequence(Stream.generate(this::item).limit(random.nextInt(1, 6)).toList()));
    }
    routes.forEach(
        (name, workload) -> IntStream.range(0, 150).forEach(_ -> request(name, workload)));
    Collections.shuffle(spans, random);
  }

  private Step item() {
    return switch (random.nextInt(6)) {
      case 0 -> new Step.Detach(call(60_000));
      case 1, 2 -> maybe(awaited());
      default -> awaited();
    };
  }

  private Step awaited() {
    return switch (random.nextInt(6)) {
      case 0 -> new Step.Sequence(Collections.nCopies(random.nextInt(2, 6), call(60)));
      case 1 ->
          new Step.Parallel(
              Collections.nCopies(random.nextInt(5, 9), call(60)), random.nextInt(2, 5));
      case 2 ->
          new Step.Parallel(
              Stream.concat(
                      Stream.of(call(200)),
                      Stream.generate(this::branch).limit(random.nextInt(1, 4)))
                  .toList());
      case 3 ->
          new Step.Parallel(
              Collections.nCopies(random.nextInt(2, 5), random.nextBoolean() ? call(60) : chain()));
      default -> call(60);
    };
  }

  private Step branch() {
    return switch (random.nextInt(3)) {
      case 0 -> chain();
      case 1 -> maybe(call(200));
      default -> call(200);
    };
  }

  private Step chain() {
    return new Step.Sequence(List.of(call(100), call(100)));
  }

  private Step maybe(Step body) {
    return new Step.Maybe(0, null, 0, random.nextBoolean() ? 0.25 : 0.75, body);
  }

  private Step call(int longest) {
    String backend = "b" + longestMillis.size();
    longestMillis.put(backend, longest);
    return new Step.Call(backend);
  }

  /** Each comes through a gateway, and has a span of its own code around its calls. */
  private void request(String route, Step workload) {
    trace++;
    long start = SampleSpan.EPOCH + trace * 20_000;
    long gateway = ++lastId;
    long client = ++lastId;
    long server = ++lastId;
    long handler = ++lastId;
    long end = play(workload, handler, start + 200) + 200;
    add(gateway, 0, "gateway", "SERVER", start - 900, end + 900, Map.of());
    add(client, gateway, "gateway", "CLIENT", start - 500, end + 500, Map.of());
    add(
        server,
        client,
        "shop",
        "SERVER",
        start,
        end,
        Map.of(
            "http.method",
            "GET",
            "http.target",
            route.substring(4).replace("{id}", trace + "?page=2")));
    add(handler, server, "shop", "INTERNAL", start + 100, end - 100, Map.of());
  }

  /** From a shuffled pack, so that even a step which few requests reach gets about its share. */
  private boolean draw(Step.Maybe maybe) {
    List<Boolean> pack = packs.computeIfAbsent(maybe, _ -> new ArrayList<>());
    if (pack.isEmpty()) {
      IntStream.range(0, 8).forEach(card -> pack.add(card < 8 * maybe.share()));
      Collections.shuffle(pack, random);
    }
    return pack.removeLast();
  }

  private long play(Step step, long parent, long start) {
    return switch (step) {
      case Step.Call(String backend) -> {
        int longest = longestMillis.get(backend);
        long end = start + random.nextLong(longest * 100L, longest * 1000L);
        long id = ++lastId;
        add(
            id,
            parent,
            "shop",
            "CLIENT",
            start,
            end,
            Map.of("server.address", "host-of-" + backend));
        // Each callee's clock is off, and some of its spans are not exported.
        long skew = backend.hashCode() % 7 * 20_000L - 60_000;
        if (random.nextInt(4) > 0) {
          add(++lastId, id, backend, "SERVER", start + skew, end + skew - 300, Map.of());
        }
        yield end + 100;
      }
      case Step.Parallel parallel -> {
        var lanes =
            new PriorityQueue<>(
                Collections.nCopies(parallel.lanes(parallel.steps().size()), start));
        parallel
            .steps()
            .forEach(
                branch -> lanes.add(play(branch, parent, lanes.remove() + random.nextInt(300))));
        yield Collections.max(lanes);
      }
      case Step.Maybe maybe -> draw(maybe) ? play(maybe.body(), parent, start) : start;
      case Step.Detach detach -> {
        play(detach.body(), parent, start);
        yield start;
      }
      default -> {
        long now = start;
        for (Step next : step.children()) {
          now = play(next, parent, now);
        }
        yield now;
      }
    };
  }

  private void add(
      long id,
      long parent,
      String service,
      String kind,
      long start,
      long end,
      Map<String, String> tags) {
    spans.add(new SampleSpan(trace, id, parent, service, kind, "work", start, end, tags));
  }
}

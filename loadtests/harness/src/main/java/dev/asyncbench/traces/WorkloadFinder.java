package dev.asyncbench.traces;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.traces.CallSite.Timing;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes the workload of one route from its requests. */
final class WorkloadFinder {
  /** More would change no share by much. */
  private static final int MOST_REQUESTS = 20_000;

  private static final int MOST_CALLS = 300_000;

  /** Each level takes up to three of the 30 that an experiment may nest. */
  private static final int DEEPEST = 7;

  /** Steps that run one after another, with the requests that ran each and the pause before it. */
  private record Turn(List<CallSite> sites, BitSet requests, Step step, Duration pause) {}

  private final OptionalSteps optional = new OptionalSteps();
  private final CallOrder order;

  private WorkloadFinder(CallOrder order) {
    this.order = order;
  }

  /** The workload has at most that many calls. */
  static Step find(
      List<TracedRequest> traced,
      Function<TracedRequest.Call, String> backends,
      int mostCalls,
      Remark.Counts remarks) {
    List<TracedRequest> requests = sample(traced);
    List<List<CallSites.Made>> calls =
        requests.stream()
            .map(
                request ->
                    request.calls().stream()
                        .map(call -> made(call, request, backends.apply(call)))
                        .toList())
            .toList();
    List<CallSite> found = CallSites.of(calls);
    List<CallSite> sites =
        found.stream()
            .filter(
                site -> (long) OptionalSteps.WHOLE * site.requests.cardinality() >= requests.size())
            .sorted(Comparator.comparingInt(site -> -site.requests.cardinality()))
            .limit(mostCalls)
            .toList();
    remarks.add(Remark.RARE_CALL, found.size() - sites.size());
    return new WorkloadFinder(new CallOrder(sites.size(), remarks))
        .workload(sites, requests, calls);
  }

  private static List<TracedRequest> sample(List<TracedRequest> all) {
    double calls = all.stream().mapToLong(request -> request.calls().size()).sum();
    double kept = Math.min((double) MOST_REQUESTS / all.size(), MOST_CALLS / calls);
    // At random, since a client may send its kinds of request in a fixed cycle.
    var random = new SplittableRandom(1);
    return all.stream().filter(_ -> random.nextDouble() < kept).toList();
  }

  private static CallSites.Made made(
      TracedRequest.Call call, TracedRequest request, String backend) {
    var timing = new Timing(call.start(), call.start() + call.duration());
    return new CallSites.Made(
        backend,
        timing,
        call.detached() || timing.end() > request.duration() + CallSite.ROUNDING_NANOS);
  }

  private Step workload(
      List<CallSite> sites, List<TracedRequest> requests, List<List<CallSites.Made>> calls) {
    var all = new BitSet();
    all.set(0, requests.size());
    List<CallSite> detached = sites.stream().filter(CallSite::detached).toList();
    List<Turn> awaited = turns(sites.stream().filter(site -> !site.detached()).toList(), 0);
    List<Step> steps = new ArrayList<>(list(withDetached(awaited, detached), all));
    long typical = Samples.median(requests.stream().mapToLong(TracedRequest::duration));
    steps.addAll(
        Pauses.spread(
            timeLeftOver(requests, calls, awaited, detached), typical, optional.newChoice()));
    return new Step.Sequence(steps);
  }

  /** Detached calls go before the first awaited step that starts after them, or beside them. */
  private List<Turn> withDetached(List<Turn> awaited, List<CallSite> detached) {
    List<SortedMap<Integer, Timing>> spans =
        awaited.stream().map(turn -> CallSite.spanOf(turn.sites)).toList();
    Map<Integer, List<CallSite>> byPlace =
        detached.stream()
            .collect(
                Collectors.groupingBy(
                    site -> order.placeAmong(spans, site),
                    () -> new TreeMap<>(Comparator.<Integer>reverseOrder()),
                    Collectors.toList()));
    List<Turn> turns = new ArrayList<>(awaited);
    byPlace.forEach(
        (place, sites) ->
            turns.addAll(
                place,
                startedApart(sites).stream()
                    .map(
                        part ->
                            new Turn(
                                part,
                                CallSite.requestsOf(part),
                                new Step.Detach(step(part, 1)),
                                Duration.ZERO))
                    .toList()));
    return turns;
  }

  /**
   * Nothing waits for detached branches, so each is a step of its own unless they share a limit.
   */
  private List<List<CallSite>> startedApart(List<CallSite> sites) {
    if (sites.size() == 1 || order.inTurn(sites).size() > 1) {
      return List.of(sites);
    }
    List<List<CallSite>> branches = order.sideBySide(sites);
    return CallOrder.atOnce(branches).isPresent() ? List.of(sites) : branches;
  }

  /** For the requests that made any of these calls. */
  private Step step(List<CallSite> sites, int depth) {
    if (sites.size() == 1) {
      return new Step.Call(sites.getFirst().backend);
    }
    if (depth < DEEPEST && order.inTurn(sites).size() > 1) {
      return sequence(list(turns(sites, depth), CallSite.requestsOf(sites)));
    }
    List<List<CallSite>> branches =
        depth < DEEPEST ? order.sideBySide(sites) : sites.stream().map(List::of).toList();
    OptionalInt atOnce = CallOrder.atOnce(branches);
    SortedMap<Integer, Timing> whole = CallSite.spanOf(sites);
    List<OptionalSteps.Part> parts = new ArrayList<>();
    for (List<CallSite> branch : branches) {
      long delay =
          Samples.median(
              CallSite.spanOf(branch).entrySet().stream()
                  .mapToLong(
                      own ->
                          own.getValue().start()
                              - requireNonNull(whole.get(own.getKey())).start()));
      // Starting branches takes a moment in any model, so only a delay that stands out is a wait.
      boolean late =
          atOnce.isEmpty()
              && delay
                  > Samples.median(
                          whole.values().stream()
                              .limit(200)
                              .mapToLong(timing -> timing.end() - timing.start()))
                      / 10;
      parts.add(
          new OptionalSteps.Part(
              sequence(Pauses.before(Pauses.rounded(late ? delay : 0), step(branch, depth + 1))),
              CallSite.requestsOf(branch)));
    }
    return new Step.Parallel(
        optional.wrap(parts, CallSite.requestsOf(sites)),
        atOnce.isPresent() ? atOnce.getAsInt() : null);
  }

  /**
   * At depth 0 the first pause runs from the request's start. Repeats of one step share their
   * pause, so that they stay alike.
   */
  private List<Turn> turns(List<CallSite> sites, int depth) {
    List<Turn> turns = new ArrayList<>();
    Map<Integer, Long> ends = new HashMap<>();
    Map<Step, Duration> ofRepeats = new HashMap<>();
    Set<Step> seen = new HashSet<>();
    for (List<CallSite> part : order.inTurn(sites)) {
      SortedMap<Integer, Timing> span = CallSite.spanOf(part);
      Duration gap =
          Pauses.rounded(
              Samples.median(
                  span.entrySet().stream()
                      .mapToLong(
                          own ->
                              own.getValue().start()
                                  - ends.getOrDefault(
                                      own.getKey(), depth == 0 ? 0 : own.getValue().start()))));
      span.forEach((request, timing) -> ends.merge(request, timing.end(), Math::max));
      Step step = step(part, depth + 1);
      Duration usual = seen.add(step) ? gap : ofRepeats.computeIfAbsent(step, _ -> gap);
      boolean alike =
          gap.minus(usual).abs().toNanos() < Math.max(Pauses.SHORTEST_NANOS, usual.toNanos() / 4);
      turns.add(new Turn(part, CallSite.requestsOf(part), step, alike ? usual : gap));
    }
    return turns;
  }

  /** Neighbours that the same requests ran go in one {@code maybe}. */
  private List<Step> list(List<Turn> turns, BitSet all) {
    List<OptionalSteps.Part> parts = new ArrayList<>();
    List<Step> together = new ArrayList<>();
    for (int index = 0; index < turns.size(); index++) {
      Turn turn = turns.get(index);
      together.addAll(Pauses.before(turn.pause, turn.step));
      if (index + 1 == turns.size() || !turns.get(index + 1).requests.equals(turn.requests)) {
        parts.add(new OptionalSteps.Part(sequence(together), turn.requests));
        together.clear();
      }
    }
    return optional.wrap(parts, all).stream().flatMap(WorkloadFinder::items).toList();
  }

  /** Of each request, the time that neither a call nor a pause of the model accounts for. */
  private static Samples timeLeftOver(
      List<TracedRequest> requests,
      List<List<CallSites.Made>> calls,
      List<Turn> awaited,
      List<CallSite> detached) {
    Set<Timing> aside = Collections.newSetFromMap(new IdentityHashMap<>());
    detached.forEach(site -> aside.addAll(site.timings.values()));
    // Calls that the model leaves out were still not the service's own time.
    List<List<Timing>> busy =
        calls.stream()
            .<List<Timing>>map(
                made ->
                    made.stream()
                        .map(CallSites.Made::timing)
                        .filter(timing -> !aside.contains(timing))
                        .collect(Collectors.toCollection(ArrayList::new)))
            .toList();
    for (Turn turn : awaited) {
      CallSite.spanOf(turn.sites).forEach((request, timing) -> busy.get(request).add(timing));
    }
    long[] left =
        IntStream.range(0, requests.size())
            .mapToLong(request -> idle(busy.get(request), requests.get(request).duration()))
            .toArray();
    awaited.forEach(
        turn ->
            CallSite.spanOf(turn.sites)
                .keySet()
                .forEach(request -> left[request] -= turn.pause.toNanos()));
    return new Samples(Arrays.stream(left));
  }

  private static long idle(List<Timing> busy, long duration) {
    long idle = 0;
    long reached = 0;
    for (Timing timing : busy.stream().sorted(Comparator.comparingLong(Timing::start)).toList()) {
      idle += Math.max(0, Math.min(timing.start(), duration) - reached);
      reached = Math.max(reached, timing.end());
    }
    return idle + Math.max(0, duration - reached);
  }

  private static Step sequence(List<Step> steps) {
    return steps.size() == 1
        ? steps.getFirst()
        : new Step.Sequence(steps.stream().flatMap(WorkloadFinder::items).toList());
  }

  private static Stream<Step> items(Step step) {
    return step instanceof Step.Sequence sequence ? sequence.steps().stream() : Stream.of(step);
  }
}

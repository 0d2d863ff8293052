package dev.asyncbench.traces;

import dev.asyncbench.traces.CallSite.Timing;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/**
 * Tells which of a route's calls run in turn, and which side by side, from how they lie in many
 * requests.
 */
final class CallOrder {
  /** Calls that run side by side may often miss each other, but calls in turn never overlap. */
  private static final double OVERLAPPING_SHARE = 0.05;

  private static final double NEARLY_ALL = 0.9;

  /** A call that starts this soon after another's end is taken to have waited for it. */
  private static final long PROMPT_NANOS = 2_000_000;

  private static final long COMPARISONS = 20_000_000;

  private record Pair(CallSite one, CallSite other) {}

  private final Map<Pair, Boolean> overlaps = new HashMap<>();
  private final long requestsCompared;
  private final Remark.Counts remarks;

  CallOrder(int sites, Remark.Counts remarks) {
    requestsCompared = Math.clamp(COMPARISONS / Math.max(1, (long) sites * sites), 40, 2000);
    this.remarks = remarks;
  }

  /**
   * The parts that run one after another, in that order. It is one part if they cannot be divided.
   */
  List<List<CallSite>> inTurn(List<CallSite> sites) {
    List<List<CallSite>> parts = new ArrayList<>();
    for (List<CallSite> part : byStart(groups(sites, this::overlap))) {
      // A median misleads where optional calls come before it, so neighbours are compared request
      // by request.
      int at = parts.size();
      while (at > 0 && startsBefore(part.getFirst(), parts.get(at - 1).getFirst())) {
        at--;
      }
      parts.add(at, part);
    }
    return parts;
  }

  /**
   * The branches of several calls that {@link #inTurn} could not divide. There are at least two.
   */
  List<List<CallSite>> sideBySide(List<CallSite> sites) {
    List<List<CallSite>> each = byStart(sites.stream().map(List::of).toList());
    if (sites.stream().map(site -> site.backend).distinct().count() == 1
        || takeTurnsInLanes(sites, each)) {
      return each;
    }
    List<List<CallSite>> chains =
        groups(sites, (one, other) -> follows(one, other) || follows(other, one));
    // A fan-out to one backend with a limit of its own stays together.
    Set<String> limited =
        chains.stream()
            .filter(chain -> chain.size() == 1)
            .collect(Collectors.groupingBy(chain -> chain.getFirst().backend))
            .entrySet()
            .stream()
            .filter(backend -> atOnce(backend.getValue()).orElse(1) > 1)
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet());
    BiPredicate<CallSite, CallSite> inOneFanOut =
        (one, other) -> one.backend.equals(other.backend) && limited.contains(one.backend);
    List<List<CallSite>> branches =
        groups(sites, inOneFanOut.or((one, other) -> !overlap(one, other)));
    if (branches.size() == 1) {
      remarks.add(Remark.OVERLAP, 1);
      branches =
          groups(sites, inOneFanOut.or((one, other) -> follows(one, other) || follows(other, one)));
    }
    return branches.size() == 1 ? each : byStart(branches);
  }

  /** How many of the turns, each given by its timings, come before a call that is not awaited. */
  int placeAmong(List<SortedMap<Integer, Timing>> turns, CallSite detached) {
    int place = turns.size();
    while (place > 0
        && share(
                turns.get(place - 1),
                detached.timings,
                (turn, call) -> turn.start() + CallSite.ROUNDING_NANOS < call.start())
            <= 0.5) {
      place--;
    }
    return place;
  }

  /** The most branches that nearly any request ran at once, if requests had more than that. */
  static OptionalInt atOnce(List<List<CallSite>> branches) {
    Collection<List<Timing>> requests = byRequest(branches).values();
    if (requests.isEmpty()) {
      return OptionalInt.empty();
    }
    var peaks = new Samples(requests.stream().mapToLong(CallOrder::peak));
    int limit = (int) peaks.at(0.99);
    // Optional branches that are seldom all there would otherwise look like a limit.
    List<List<Timing>> over = requests.stream().filter(timings -> timings.size() > limit).toList();
    return !over.isEmpty()
            && over.stream().filter(timings -> peak(timings) <= limit).count()
                >= NEARLY_ALL * over.size()
        ? OptionalInt.of(limit)
        : OptionalInt.empty();
  }

  /**
   * Whether each call past a limit starts as soon as any other has ended, and not after a certain
   * one.
   */
  private boolean takeTurnsInLanes(List<CallSite> sites, List<List<CallSite>> each) {
    OptionalInt limit = atOnce(each);
    if (limit.isEmpty()) {
      return false;
    }
    int lanes = limit.getAsInt();
    long late = 0;
    long prompt = 0;
    for (List<Timing> timings : byRequest(each).values()) {
      long[] starts = timings.stream().mapToLong(Timing::start).sorted().toArray();
      long[] ends = timings.stream().mapToLong(Timing::end).sorted().toArray();
      for (int index = lanes; index < starts.length; index++) {
        late++;
        prompt += Math.abs(starts[index] - ends[index - lanes]) <= PROMPT_NANOS ? 1 : 0;
      }
    }
    return prompt >= NEARLY_ALL * late
        && each.stream()
            .skip(lanes)
            .anyMatch(site -> sites.stream().noneMatch(other -> follows(site.getFirst(), other)));
  }

  private boolean overlap(CallSite one, CallSite other) {
    Boolean known = overlaps.get(new Pair(other, one));
    return known != null
        ? known
        : overlaps.computeIfAbsent(
            new Pair(one, other), _ -> share(one, other, Timing::overlaps) >= OVERLAPPING_SHARE);
  }

  private boolean follows(CallSite later, CallSite earlier) {
    return !later.equals(earlier)
        && !overlap(later, earlier)
        && share(
                later,
                earlier,
                (second, first) -> Math.abs(second.start() - first.end()) <= PROMPT_NANOS)
            >= NEARLY_ALL;
  }

  private boolean startsBefore(CallSite one, CallSite other) {
    return share(one, other, (first, second) -> first.start() < second.start()) > 0.5;
  }

  private double share(CallSite one, CallSite other, BiPredicate<Timing, Timing> test) {
    return share(one.timings, other.timings, test);
  }

  /** Of the requests that made both calls; 0 if none did. */
  private double share(
      Map<Integer, Timing> one, Map<Integer, Timing> other, BiPredicate<Timing, Timing> test) {
    int both = 0;
    int passed = 0;
    for (Integer request : (one.size() < other.size() ? one : other).keySet()) {
      Timing first = one.get(request);
      Timing second = other.get(request);
      if (first != null && second != null) {
        passed += test.test(first, second) ? 1 : 0;
        if (++both == requestsCompared) {
          break;
        }
      }
    }
    return (double) passed / Math.max(1, both);
  }

  private static Map<Integer, List<Timing>> byRequest(List<List<CallSite>> branches) {
    Map<Integer, List<Timing>> requests = new HashMap<>();
    branches.forEach(
        branch ->
            CallSite.spanOf(branch)
                .forEach(
                    (request, timing) ->
                        requests.computeIfAbsent(request, _ -> new ArrayList<>()).add(timing)));
    return requests;
  }

  private static long peak(List<Timing> timings) {
    long[] starts = timings.stream().mapToLong(Timing::start).sorted().toArray();
    long[] ends = timings.stream().mapToLong(Timing::earliestEnd).sorted().toArray();
    int ended = 0;
    int peak = 1;
    for (int started = 0; started < starts.length; started++) {
      while (ended < started && ends[ended] <= starts[started]) {
        ended++;
      }
      peak = Math.max(peak, started + 1 - ended);
    }
    return peak;
  }

  private static List<List<CallSite>> byStart(List<List<CallSite>> parts) {
    Map<List<CallSite>, Long> starts = new HashMap<>();
    parts.forEach(
        part ->
            starts.put(
                part,
                Samples.median(CallSite.spanOf(part).values().stream().mapToLong(Timing::start))));
    return parts.stream()
        .sorted(Comparator.comparingLong(part -> starts.getOrDefault(part, 0L)))
        .toList();
  }

  /** The connected components of a graph. */
  private static List<List<CallSite>> groups(
      List<CallSite> sites, BiPredicate<CallSite, CallSite> joined) {
    List<List<CallSite>> groups = new ArrayList<>();
    List<CallSite> left = new ArrayList<>(sites);
    while (!left.isEmpty()) {
      List<CallSite> group = new ArrayList<>(List.of(left.removeFirst()));
      for (int reached = 0; reached < group.size(); reached++) {
        CallSite member = group.get(reached);
        left.removeIf(other -> joined.test(member, other) && group.add(other));
      }
      groups.add(group);
    }
    return groups;
  }
}

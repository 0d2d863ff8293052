package dev.asyncbench.validity;

import dev.asyncbench.metrics.Guard;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Route;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Tells, for each route, whether a service kept up with its load while that was steady. */
final class Overload {
  /** A queue that timeouts cut off holds its requests for nearly the whole timeout. */
  private static final double NEARLY_THE_TIMEOUT = 0.9;

  /** A rise in the share that fails, from the first quarter to the last, that shows shedding. */
  private static final double SHEDDING = 0.02;

  /** A pool with more of its threads free than this has room, however short the window. */
  private static final double FREE_THREADS = 0.04;

  private final Evidence evidence;
  private final FaultTimes faults;

  private Overload(Evidence evidence) {
    this.evidence = evidence;
    faults = evidence.faults();
  }

  /** By each route's name, and by {@code all}. */
  static Map<String, Stability> byRoute(Evidence evidence) {
    return new Overload(evidence).judgeEach();
  }

  static boolean seen(Evidence evidence) {
    return byRoute(evidence).containsValue(Stability.OVERLOADED);
  }

  /** The routes of an open loop that have no stretch from which to tell. */
  static List<String> unjudged(Evidence evidence) {
    return evidence.level().client().routes().stream()
        .filter(route -> evidence.faults().lastUnchanging(evidence.steadyFlow(route)).isEmpty())
        .map(LoadResult.RouteResult::route)
        .toList();
  }

  private Map<String, Stability> judgeEach() {
    List<LoadResult.RouteResult> routes = evidence.level().client().routes();
    Stability together = judge(evidence.total(), evidence.total()).worse(ofPool());
    Map<String, Stability> judged = new LinkedHashMap<>();
    for (LoadResult.RouteResult route : routes) {
      Stability own = routes.size() == 1 ? together : judge(route, route).worse(ofPool());
      // A rare route has too few requests to show that a queue grows, but may wait in one that
      // does.
      boolean sharesQueue =
          together.worse(own) != own && judge(route, evidence.total()) != Stability.STEADY;
      judged.put(route.route(), sharesQueue ? together : own);
    }
    judged.put(Route.ALL, judged.values().stream().reduce(together, Stability::worse));
    return Collections.unmodifiableMap(judged);
  }

  private Stability judge(LoadResult.RouteResult route, LoadResult.RouteResult sharing) {
    if (evidence.level().ending() != LevelData.Ending.DRAINED) {
      return Stability.OVERLOADED;
    }
    Stretch steady = evidence.steadyFlow(route);
    Optional<Stretch> found = faults.lastUnchanging(steady);
    if (ranOutUnderAFault(steady, found)) {
      return Stability.OVERLOADED;
    }
    if (found.isEmpty()) {
      return !evidence.faulted() && timesOut(steady) ? Stability.OVERLOADED : Stability.STEADY;
    }
    Stretch stretch = found.get();
    boolean slowed = !faults.during(stretch).isEmpty();
    if (timesOut(stretch) && (!slowed || evidence.bottleneck().isPresent())) {
      return Stability.OVERLOADED;
    }
    if (!evidence.shape().openLoop()) {
      return Stability.STEADY;
    }
    long requests =
        stretch.due() * Math.max(1, sharing.scheduled()) / Math.max(1, route.scheduled());
    // The latency with no queue is looked for before a surge too.
    Stretch whole = Stretch.of(evidence.level().client(), route);
    var backlog = new Backlog(stretch, slowed ? stretch : whole, Math.max(stretch.due(), requests));
    if (backlog.stands() && !backlog.clears() && sheds(route)) {
      return Stability.OVERLOADED;
    }
    Stability seen = backlog.stability();
    // Format 1 has only medians, which jump by chance where quick and slow requests are mixed.
    boolean unconfirmed = route.flow().isEmpty() && !backlog.heldMore(stretch);
    return seen == Stability.OVERLOADED && unconfirmed ? Stability.UNDECIDED : seen;
  }

  /** The window ends in a fault, in which the service ran out of something and fell behind. */
  private boolean ranOutUnderAFault(Stretch whole, Optional<Stretch> unchanging) {
    double lastQuarter = whole.quarter(3).start();
    return evidence.faulted()
        && unchanging
            .filter(stretch -> stretch.start() + stretch.millis() / 1e3 > lastQuarter)
            .isEmpty()
        && evidence.bottleneck().isPresent()
        && Backlog.canJudge(whole)
        && (timesOut(whole)
            || (evidence.shape().openLoop()
                && new Backlog(whole, whole, whole.due()).stability() == Stability.OVERLOADED));
  }

  private boolean timesOut(Stretch stretch) {
    double timeoutMillis = evidence.experiment().load().timeout().toNanos() / 1e6;
    return stretch.quarter(3).meanMillis() >= NEARLY_THE_TIMEOUT * timeoutMillis;
  }

  /** Its queue stopped growing only because requests began to fail. */
  private boolean sheds(LoadResult.RouteResult route) {
    List<LoadResult.Slice> slices = evidence.steadySlices();
    List<LoadResult.Slice> late = slices.subList(slices.size() * 3 / 4, slices.size());
    List<LoadResult.Slice> all = evidence.level().client().slices();
    List<LoadResult.Slice> early = all.subList(0, Math.max(1, all.size() / 8));
    return route.failed() > 0 && failureShare(late) > 2 * failureShare(early) + SHEDDING;
  }

  private static double failureShare(List<LoadResult.Slice> slices) {
    return (double) slices.stream().mapToLong(LoadResult.Slice::failed).sum()
        / Math.max(1, slices.stream().mapToLong(LoadResult.Slice::due).sum());
  }

  /** A large pool can be at its ceiling for seconds before a queue shows. */
  private Stability ofPool() {
    Optional<Integer> threads = evidence.service().settings().map(ModelSettings::threads);
    // A bounded queue that refuses requests cannot grow, however long the window.
    boolean refuses =
        evidence
                .level()
                .service()
                .inWindow(Meters.series(Meters.REFUSED, Guard.QUEUE.key()))
                .orElse(0)
            > 0;
    if (threads.isEmpty() || refuses || evidence.eventful() || !evidence.shape().openLoop()) {
      return Stability.STEADY;
    }
    double free =
        1 - evidence.steadySamples(Meters.POOL_ACTIVE).average().orElse(0) / threads.get();
    double chance = 1.5 / Math.sqrt((double) evidence.total().scheduled());
    return free < Math.min(FREE_THREADS, chance) ? Stability.UNDECIDED : Stability.STEADY;
  }
}

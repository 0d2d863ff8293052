package dev.asyncbench.run;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.OsMeters;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Model;
import java.time.Duration;

/** Sends a new service short rounds of load until its compiler and its latency have settled. */
final class Warmer {
  private static final Duration ROUND = Duration.ofMillis(500);
  private static final Duration LONGEST = Duration.ofSeconds(40);
  private static final Duration LONGEST_WHEN_QUICK = Duration.ofSeconds(10);
  private static final Duration LONGEST_AT_A_URL = Duration.ofSeconds(10);

  /** Few enough that a pool's threads are started by the levels, where they show, and not here. */
  private static final int MOST_USERS = 16;

  /**
   * Each round adds users, and so connections. Code compiled without having seen one opened would
   * be thrown away at the first level, which costs a model the more, the deeper its libraries are.
   */
  private static final int USERS_ADDED = 2;

  private static final int FIRST_USERS = 6;

  /** HotSpot compiles a method fully after some 15,000 calls, and can be quiet before that. */
  private static final long ENOUGH_EXCHANGES = 25_000;

  /** A service too slow to reach that count in this time will not reach it in a level either. */
  private static final Duration ENOUGH_TIME = Duration.ofSeconds(5);

  private static final double QUIET_COMPILER = 0.05;
  private static final double STEADY_LATENCY = 0.2;
  private static final long STEADY_NANOS = 500_000;

  private final Rig rig;
  private final Contestant contestant;
  private final Service service;
  private final Load load;
  private final boolean quick;

  /**
   * What the warm-up came to.
   *
   * @param latency the median of its last round
   */
  record Outcome(Trial.Warmup warmup, Duration latency) {}

  Warmer(Rig rig, Contestant contestant, Service service, boolean quick) {
    this.rig = rig;
    this.contestant = contestant;
    this.service = service;
    this.load = rig.experiment().load();
    this.quick = quick;
  }

  Outcome warm() {
    rig.backend().ask(new Command.Hurry());
    contestant.tell(new Command.Hurry());
    // On one CPU, compiling and serving would take turns, and the warm-up twice as long.
    contestant.lendCpusToCompiler(true);
    Duration fixed = load.warmup();
    Duration bound =
        fixed != null ? fixed : atUrl() ? LONGEST_AT_A_URL : quick ? LONGEST_WHEN_QUICK : LONGEST;
    long start = System.nanoTime();
    Readings first = contestant.glance();
    Readings before = first;
    Duration took = Duration.ZERO;
    long requests = 0;
    long median = 0;
    int rounds = 0;
    boolean settled = false;
    while (took.compareTo(bound) < 0 && (fixed != null || !settled) && contestant.alive()) {
      LoadResult.RouteResult round = rig.send(round(rounds++)).total();
      Readings after = contestant.glance();
      took = Duration.ofNanos(System.nanoTime() - start);
      requests += round.scheduled();
      if (round.ok() == 0 && round.failures().containsKey(Failure.TIMEOUT)) {
        break; // It answers nothing, which the levels will record.
      }
      long previous = median;
      median = round.latency().getValueAtPercentile(50);
      double exchanges =
          Math.max((double) requests, after.since(first, Meters.CLIENT_REQUESTS).orElse(0));
      settled =
          (exchanges >= ENOUGH_EXCHANGES || took.compareTo(ENOUGH_TIME) >= 0)
              && compilerIsQuiet(before, after)
              && Math.abs(median - previous) <= Math.max(STEADY_NANOS, STEADY_LATENCY * median);
      before = after;
    }
    contestant.lendCpusToCompiler(false);
    if (contestant.transparent()) {
      new Drain(rig, contestant).hurryUntilIdle();
    }
    return new Outcome(new Trial.Warmup(took, requests, settled), Duration.ofNanos(median));
  }

  private LoadOrder round(int number) {
    if (atUrl()) {
      // Someone else's running service gets no more than the experiment itself would send it.
      double lowest = load.levels().getFirst();
      boolean open = load.unit() == Load.Unit.RPS;
      Duration length =
          Plan.longer(
              Duration.ofSeconds(1),
              open ? Duration.ofMillis((long) (1000 / lowest)) : load.think());
      return order(
          open ? new LoadOrder.Open(lowest, LoadOrder.Arrivals.EVEN) : load.pattern(lowest),
          length,
          number);
    }
    int users = Math.min(FIRST_USERS + USERS_ADDED * number, mostUsers());
    return order(new LoadOrder.Closed(users, Duration.ZERO), ROUND, number);
  }

  private LoadOrder order(LoadOrder.Pattern pattern, Duration length, long seed) {
    return rig.order(contestant, pattern, Duration.ZERO, length, seed);
  }

  /** At most half of a pool, which leaves a model that can deadlock room to finish. */
  private int mostUsers() {
    return service
        .settings()
        .filter(settings -> settings.model().threads() == Model.Threads.POOL)
        .map(settings -> Math.clamp(requireNonNull(settings.threads()) / 2, 1, MOST_USERS))
        .orElse(MOST_USERS);
  }

  private boolean atUrl() {
    return service.kind() instanceof Service.AtUrl;
  }

  /** By the compiler threads' CPU time, or where that is not known, by the JVM's own count. */
  static boolean compilerIsQuiet(Readings before, Readings after) {
    double seconds =
        after
            .since(before, OsMeters.COMPILER_CPU_SECONDS)
            .orElse(after.since(before, Meters.COMPILATION_MILLIS).orElse(0) / 1e3);
    return seconds / after.since(before, OsMeters.CLOCK).orElse(1) < QUIET_COMPILER;
  }
}

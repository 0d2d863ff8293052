package dev.asyncbench.run;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.Traits;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.Trial;
import dev.asyncbench.theory.Theory;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.Collections;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sends a new service short rounds of load until its compiler and its latency have settled. */
final class Warmer {
  private static final Duration ROUND = Duration.ofMillis(500);
  private static final Duration ROUND_AT_A_URL = Duration.ofSeconds(1);
  private static final Duration LONGEST = Duration.ofSeconds(40);
  private static final Duration LONGEST_WHEN_QUICK = Duration.ofSeconds(10);
  private static final Duration LONGEST_AT_A_URL = Duration.ofSeconds(10);
  private static final Duration BRIEF = Duration.ofMillis(1500);

  /** A busy compiler holds a request up for some milliseconds, which is under 5% of this. */
  private static final Duration PATH_THAT_HIDES_A_COMPILER = Duration.ofMillis(400);

  /** Few enough that a pool's threads are started by the levels, where they show, and not here. */
  private static final int MOST_USERS = 16;

  /** Each branch of a fan-out leaves a connection and its buffers behind, so it has fewer users. */
  private static final int MOST_BRANCHES = 64;

  /**
   * Each round adds users, and so connections. Code compiled without having seen one opened would
   * be thrown away at the first level, which costs a model the more, the deeper its libraries are.
   */
  private static final int USERS_ADDED = 2;

  private static final int FIRST_USERS = 6;

  /** Starting workers again keeps the compiler busy, so later rounds do it only where they must. */
  private static final int ROUNDS_THAT_END_WORKERS = 4;

  /**
   * One early round has as many requests in flight as the lowest level will, up to this. Otherwise
   * queues and tables first grow in that level, and the JVM throws away the code that it compiled
   * on the assumption that they never do.
   */
  private static final int MOST_USERS_ONCE = 128;

  /** Late enough that the compiler is watching, and early enough that it has not acted. */
  private static final int CROWDED_ROUND = 2;

  /** Errors come back at once, and a flood of them would slow a service that is starting. */
  private static final Duration PAUSE_WHILE_UNREADY = Duration.ofMillis(50);

  private static final double QUIET_COMPILER = 0.05;

  private final Readiness readiness = new Readiness();
  private final Rig rig;
  private final ServiceUnderTest underTest;
  private final Service service;
  private final boolean leavesSpareWorkers;
  private final Load load;
  private final boolean quick;

  /**
   * What the warm-up came to.
   *
   * @param latency the median of its last round
   */
  record Result(Trial.Warmup warmup, Duration latency) {}

  Warmer(Rig rig, ServiceUnderTest underTest, Service service, boolean quick) {
    this.rig = rig;
    this.underTest = underTest;
    this.service = service;
    leavesSpareWorkers = outnumbersALevel(rig.experiment(), service);
    this.load = rig.experiment().load();
    this.quick = quick;
  }

  Result warm() {
    rig.backend().ask(new Command.Hurry());
    underTest.tell(new Command.Hurry());
    // On one CPU, compiling and serving would take turns, and the warm-up twice as long.
    underTest.lendCpusToCompiler(true);
    rig.makeRoomForCompiler(underTest.traits().reportsInFlight());
    Duration fixed = load.warmup();
    Duration bound = longest(rig.plan(), service, quick);
    long start = System.nanoTime();
    var settling = new Settling(underTest.glance());
    Duration took = Duration.ZERO;
    Duration waited = Duration.ZERO;
    long requests = 0;
    long ok = 0;
    long median = 0;
    int rounds = 0;
    while (took.minus(waited).compareTo(bound) < 0
        && (fixed != null || !settling.settled())
        && underTest.alive()) {
      boolean wasReady = readiness.complete();
      LoadResult result = rig.send(round(rounds++));
      LoadResult.RouteResult round = result.total();
      took = Duration.ofNanos(System.nanoTime() - start);
      requests += round.scheduled();
      ok += round.ok();
      // A built-in model is ready once it listens, and fails only as its workload says.
      if (!underTest.traits().reportsInFlight()) {
        readiness.saw(result);
      }
      if (round.ok() == 0
          && round.failures().containsKey(Failure.TIMEOUT)
          && !readiness.onlyFailed()) {
        break; // It has stopped answering, which the levels will record.
      }
      median = round.latency().getValueAtPercentile(50);
      // The compiler must have seen workers end. If they first did so after the warm-up, or before
      // a second try, their code would be thrown away and compiled again in a window.
      if (leavesSpareWorkers || rounds <= ROUNDS_THAT_END_WORKERS) {
        underTest.tell(new Command.RetireThreads());
      }
      if (rounds == CROWDED_ROUND && underTest.traits().reportsInFlight()) {
        // The same holds for a connection that closes, and for a snapshot.
        rig.generator().ask(new Command.CloseConnections());
        underTest.takeMemorySnapshot();
      }
      if (wasReady && readiness.complete()) {
        settling.saw(round, took.minus(waited), underTest.glance());
      } else {
        settling = new Settling(underTest.glance());
        waited = readiness.complete() && fixed == null ? took : waited;
      }
    }
    rig.makeRoomForCompiler(false);
    underTest.lendCpusToCompiler(false);
    if (underTest.traits().reportsInFlight()
        && new Drain(rig, underTest).hurryUntilIdle()
        && leavesSpareWorkers) {
      underTest.tell(new Command.RetireThreads());
    }
    return new Result(
        new Trial.Warmup(took, requests, settling.settled(), ok), Duration.ofNanos(median));
  }

  /** The time after which a service's warm-up ends, settled or not. */
  static Duration longest(Plan plan, Service service, boolean quick) {
    Duration fixed = plan.experiment().load().warmup();
    if (fixed != null) {
      return fixed;
    }
    if (!service.traits().restarts()) {
      return LONGEST_AT_A_URL;
    }
    if (!quick) {
      return LONGEST;
    }
    return compilerHardlyShows(plan, service) ? BRIEF : LONGEST_WHEN_QUICK;
  }

  /** Where requests are few, slow and compute nothing, it shows only in their CPU time. */
  private static boolean compilerHardlyShows(Plan plan, Service service) {
    return service.traits().reportsInFlight()
        && !plan.reachesHighLevel(service)
        && service.steps().noneMatch(Step.Compute.class::isInstance)
        && service.routes().stream()
            .map(route -> plan.theory(service).criticalPath(route).orElse(Duration.ZERO))
            .allMatch(path -> path.compareTo(PATH_THAT_HIDES_A_COMPILER) >= 0);
  }

  /** Whether the warm-up may have more requests in flight than the lowest level will. */
  static boolean outnumbersALevel(Experiment experiment, Service service) {
    return inFlightAtLowest(experiment, service) < MOST_USERS;
  }

  private static double inFlightAtLowest(Experiment experiment, Service service) {
    double lowest = Collections.min(experiment.load().levels());
    return Theory.of(experiment, service).inFlight(lowest).orElse(0);
  }

  private LoadOrder round(int number) {
    if (alreadyRunning()) {
      // Someone else's running service gets no more than the experiment itself would send it.
      return switch (load.shapes().getFirst()) {
        case LoadShape.Rate lowest ->
            order(
                new LoadOrder.Open(lowest.level(), LoadOrder.Arrivals.EVEN),
                Plan.longer(ROUND_AT_A_URL, Duration.ofMillis((long) (1000 / lowest.level()))),
                number);
        case LoadShape.Users fewest ->
            order(fewest.schedule(), Plan.longer(ROUND_AT_A_URL, fewest.think()), number);
      };
    }
    if (readiness.onlyFailed()) {
      return order(new LoadOrder.Closed(1, PAUSE_WHILE_UNREADY), ROUND, number);
    }
    int users = Math.min(FIRST_USERS + USERS_ADDED * number, mostUsers(service));
    if (number == CROWDED_ROUND) {
      users = Math.max(users, usersOnce(rig.experiment(), service));
    }
    return order(new LoadOrder.Closed(users, Duration.ZERO), ROUND, number);
  }

  private LoadOrder order(LoadOrder.Pattern pattern, Duration length, long seed) {
    return rig.order(underTest, pattern, Duration.ZERO, length, seed);
  }

  static int mostUsers(Service service) {
    return Math.clamp(MOST_BRANCHES / widest(service), 1, usersForPool(service, MOST_USERS));
  }

  /** Never more than the lowest level needs, so that it leaves no spare connections behind. */
  static int usersOnce(Experiment experiment, Service service) {
    int most = Math.min(MOST_USERS_ONCE / widest(service), usersForPool(service, MOST_USERS_ONCE));
    return service.traits().reportsInFlight()
        ? (int) Math.min(most, inFlightAtLowest(experiment, service))
        : 0;
  }

  private static int widest(Service service) {
    return service.routes().stream()
        .flatMap(route -> Stream.ofNullable(route.workload()))
        .mapToInt(Warmer::branchesAtOnce)
        .max()
        .orElse(1);
  }

  private static int branchesAtOnce(Step step) {
    IntStream inside = step.children().stream().mapToInt(Warmer::branchesAtOnce);
    return Math.max(1, step instanceof Step.Parallel ? inside.sum() : inside.max().orElse(0));
  }

  /** At most half of a pool, which leaves a model that can deadlock room to finish. */
  private static int usersForPool(Service service, int most) {
    return service
        .settings()
        .filter(_ -> service.traits().waitHolds() == Traits.Wait.POOL_THREAD)
        .map(settings -> Math.clamp(requireNonNull(settings.threads()) / 2, 1, most))
        .orElse(most);
  }

  private boolean alreadyRunning() {
    return !service.traits().restarts();
  }

  /** By the compiler threads' CPU time, or where that is not known, by the JVM's own count. */
  static boolean compilerIsQuiet(Readings before, Readings after) {
    double seconds =
        after
            .since(before, ProcessMeters.COMPILER_CPU_SECONDS)
            .orElse(after.since(before, Meters.COMPILATION_MILLIS).orElse(0) / 1e3);
    return seconds / after.since(before, ProcessMeters.CLOCK).orElse(1) < QUIET_COMPILER;
  }
}

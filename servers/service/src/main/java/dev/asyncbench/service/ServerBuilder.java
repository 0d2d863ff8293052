package dev.asyncbench.service;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.network.OsRefusals;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.service.blocking.BlockingClient;
import dev.asyncbench.service.blocking.BlockingInterpreter;
import dev.asyncbench.service.blocking.ClassicHttpClient;
import dev.asyncbench.service.blocking.JdbcClient;
import dev.asyncbench.service.blocking.MatchedBlockingClient;
import dev.asyncbench.service.blocking.Workers;
import dev.asyncbench.service.front.Front;
import dev.asyncbench.service.front.NettyFront;
import dev.asyncbench.service.front.Router;
import dev.asyncbench.service.front.UndertowFront;
import dev.asyncbench.service.nonblocking.AsyncHttpClient;
import dev.asyncbench.service.nonblocking.MatchedNonBlockingClient;
import dev.asyncbench.service.nonblocking.NettyHttpClient;
import dev.asyncbench.service.nonblocking.NonBlockingClient;
import dev.asyncbench.service.nonblocking.NonBlockingInterpreter;
import dev.asyncbench.service.nonblocking.VertxPgClient;
import dev.asyncbench.service.steps.Engine;
import dev.asyncbench.service.steps.SharedState;
import dev.asyncbench.service.steps.Target;
import dev.asyncbench.service.steps.TimerThread;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Step;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the HTTP server, threads, interpreter and clients of a model, and closes them. Each is made
 * only when the model asks for it, so a service has no threads or libraries but its own. Only the
 * role's control thread calls it.
 */
final class ServerBuilder implements AutoCloseable {
  private final Assignment.OfService assignment;
  private final Telemetry telemetry;
  private final OsRefusals refusals;
  private final SharedState state;
  private final List<Target> targets;
  private final TimerThread timers = new TimerThread();
  private final Deque<Runnable> closers = new ArrayDeque<>(List.<Runnable>of(timers::close));
  private final List<Runnable> poolReplacements = new ArrayList<>();
  private @Nullable BoundedPool pool;
  private @Nullable AsyncHttpClient asyncHttp;

  ServerBuilder(Assignment.OfService assignment, Telemetry telemetry) {
    this.assignment = assignment;
    this.telemetry = telemetry;
    refusals = new OsRefusals(telemetry);
    List<Step> steps =
        assignment.routes().stream()
            .flatMap(route -> Stream.ofNullable(route.workload()))
            .flatMap(Step::flatten)
            .toList();
    state = new SharedState(steps, assignment.workPerMicro(), telemetry);
    targets =
        assignment.backends().stream()
            .filter(backend -> steps.stream().anyMatch(step -> step.uses(backend.name())))
            .map(backend -> new Target(backend, assignment, telemetry))
            .toList();
  }

  ModelSettings settings() {
    return assignment.settings();
  }

  SharedState state() {
    return state;
  }

  /** The backends that the workloads call. */
  List<Target> targets() {
    return targets;
  }

  TimerThread timers() {
    return timers;
  }

  // HTTP servers.

  Server undertow(Engine engine) {
    return serving(
        new UndertowFront(assignment.station().host(), ioThreads(), router(engine)), engine);
  }

  Server netty(Engine engine) {
    return serving(
        new NettyFront(assignment.station().host(), ioThreads(), router(engine), telemetry),
        engine);
  }

  // Threads for blocking work.

  Workers boundedPool() {
    return new Workers(pool(), refusals);
  }

  /** The same pool, for work that its queue never refuses. */
  Workers pastQueueLimit() {
    return new Workers(pool()::executePastLimit, refusals);
  }

  /** As many as are needed. Idle ones are reused, the most recent first, for a minute. */
  Workers platformThreads(String name) {
    var threads = new ReplaceablePool(name, Executors::newCachedThreadPool, telemetry);
    closers.push(threads::close);
    poolReplacements.add(threads::replace);
    return new Workers(threads, refusals);
  }

  Workers virtualThreads() {
    return new Workers(Thread::startVirtualThread, refusals);
  }

  Workers callersThread() {
    return new Workers(Runnable::run, refusals);
  }

  void replacePools() {
    poolReplacements.forEach(Runnable::run);
  }

  // Interpreters, each given the way to make a client for one backend.

  BlockingInterpreter blocking(Function<Target, BlockingClient> client, Workers forks) {
    return new BlockingInterpreter(byName(client), state, forks, timers);
  }

  NonBlockingInterpreter nonBlocking(Function<Target, NonBlockingClient> client) {
    return new NonBlockingInterpreter(byName(client), state);
  }

  // Clients.

  BlockingClient blockingClient(Target target) {
    List<BlockingClient> clients =
        target.isDatabase()
            ? List.of(new JdbcClient(target, state.pace()))
            : target.replicas().stream()
                .<BlockingClient>map(url -> new ClassicHttpClient(target, url))
                .toList();
    clients.forEach(client -> closers.push(client::close));
    return new MatchedBlockingClient(target, RoundRobin.blocking(clients), timers);
  }

  NonBlockingClient nettyClient(Target target) {
    return nonBlockingClient(target, url -> new NettyHttpClient(target, url));
  }

  NonBlockingClient apacheAsyncClient(Target target) {
    return nonBlockingClient(target, url -> asyncHttp().to(target, url));
  }

  @Override
  public void close() {
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }

  private NonBlockingClient nonBlockingClient(
      Target target, Function<String, NonBlockingClient> http) {
    List<NonBlockingClient> clients =
        target.isDatabase()
            ? List.of(new VertxPgClient(target, state.pace()))
            : target.replicas().stream().map(http).toList();
    clients.forEach(client -> closers.push(client::close));
    return new MatchedNonBlockingClient(target, RoundRobin.nonBlocking(clients));
  }

  private BoundedPool pool() {
    if (pool == null) {
      pool = new BoundedPool(requireNonNull(settings().threads()), settings().queue(), telemetry);
      closers.push(pool::close);
      poolReplacements.add(pool::replace);
    }
    return pool;
  }

  private AsyncHttpClient asyncHttp() {
    if (asyncHttp == null) {
      int largestReply =
          targets.stream()
              .map(Target::backend)
              .filter(backend -> backend.type() == Backend.Type.HTTP)
              .mapToInt(Backend::size)
              .max()
              .orElse(0);
      // Longer than the call timeout, so it only clears away the attempts of calls that have ended.
      asyncHttp =
          new AsyncHttpClient(ioThreads(), assignment.callTimeout().multipliedBy(2), largestReply);
      closers.push(asyncHttp::close);
    }
    return asyncHttp;
  }

  private <C> Map<String, C> byName(Function<Target, C> client) {
    return targets.stream().collect(Collectors.toMap(target -> target.backend().name(), client));
  }

  private int ioThreads() {
    Integer loops =
        settings().model().threads() == Model.Threads.LOOPS ? settings().threads() : null;
    return Objects.requireNonNullElse(loops, Runtime.getRuntime().availableProcessors());
  }

  private Router router(Engine engine) {
    return new Router(assignment.routes(), engine, telemetry);
  }

  private Server serving(Front front, Engine engine) {
    closers.push(front::close);
    return new Server(front, engine);
  }
}

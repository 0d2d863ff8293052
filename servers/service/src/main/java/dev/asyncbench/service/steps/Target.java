package dev.asyncbench.service.steps;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.metrics.Guard;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.network.OsRefusals;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.workload.Backend;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One backend as seen from the service: its address, its connection limit, and the meters of its
 * calls. Every client library shares this view. Any thread may call it.
 */
public final class Target {
  private final Backend backend;
  private final String address;
  private final Duration timeout;
  private final @Nullable Integer connections;
  private final Duration connectionWait;
  private final @Nullable Refusals waitsRefused;
  private final Permits permits;
  private final List<Supplier<Number>> connectionCounts = new CopyOnWriteArrayList<>();
  private final OsRefusals refusals;
  private final AtomicInteger inFlight = new AtomicInteger();
  private final AtomicBoolean explained = new AtomicBoolean();
  private final Timer succeeded;
  private final Timer failed;
  private final Timer unknown;
  private final Counter unanswered;
  private SplittableRandom random;

  public Target(Backend backend, Assignment.OfService assignment, Telemetry telemetry) {
    String name = backend.name();
    this.backend = backend;

    address = requireNonNull(assignment.addresses().get(name), "no address for backend " + name);
    timeout = assignment.callTimeout();
    connections = assignment.settings().connectionsTo(backend);
    Duration wait = assignment.settings().connectionWait();
    connectionWait = Objects.requireNonNullElse(wait, timeout);
    waitsRefused = wait == null ? null : new Refusals(Guard.CONNECTION_WAIT, telemetry);
    permits = new Permits(Objects.requireNonNullElse(connections, Integer.MAX_VALUE));
    refusals = new OsRefusals(telemetry);
    random = backend.random(0);
    succeeded = telemetry.timer(Meters.CLIENT_REQUESTS, "backend", name, "outcome", "SUCCESS");
    failed = telemetry.timer(Meters.CLIENT_REQUESTS, "backend", name, "outcome", "SERVER_ERROR");
    unknown = telemetry.timer(Meters.CLIENT_REQUESTS, "backend", name, "outcome", "UNKNOWN");
    unanswered = telemetry.registry().counter(Meters.CALLS_UNANSWERED, "backend", name);
    telemetry.gauge(
        Meters.CONNECTIONS_OPEN,
        () -> connectionCounts.stream().mapToInt(count -> count.get().intValue()).sum(),
        "backend",
        name);
    telemetry.gauge(Meters.CALLS_IN_FLIGHT, inFlight::get, "backend", name);
    telemetry.gauge(Meters.CONNECTIONS_AWAITED, permits::waiting, "backend", name);
  }

  public Backend backend() {
    return backend;
  }

  public boolean isDatabase() {
    return backend.type() == Backend.Type.POSTGRES;
  }

  /** A database's query, given how the driver writes its two parameters. */
  public String query(String payload, String seconds) {
    // The row's one value is 0. Adding it to the sleep makes the server take the lock first.
    return backend.hasHotRow()
        ? "SELECT %s::bytea FROM (SELECT zero FROM hot_row FOR UPDATE) locked, LATERAL pg_sleep(%s + locked.zero)"
            .formatted(payload, seconds)
        : "SELECT %s::bytea FROM pg_sleep(%s)".formatted(payload, seconds);
  }

  /** May hold a password. */
  public String address() {
    return address;
  }

  /** The longest wait for a reply. */
  public Duration timeout() {
    return timeout;
  }

  /** The longest wait for a free connection. */
  public Duration connectionWait() {
    return connectionWait;
  }

  /** The failure of a call that got no connection in that time. */
  public StepFailure noConnection() {
    return waitsRefused == null ? StepFailure.Kind.TIMEOUT.failure() : waitsRefused.rejection();
  }

  /** Null for no limit. */
  public @Nullable Integer connections() {
    return connections;
  }

  /** One for each connection. Calls queue here, so every client library's queue is the same. */
  public Permits permits() {
    return permits;
  }

  /** The URL of each replica of an HTTP backend. */
  public List<String> replicas() {
    return List.of(address.split(" ", -1));
  }

  /** Each of its clients adds its own count. */
  public void countConnectionsWith(Supplier<Number> open) {
    connectionCounts.add(open);
  }

  public synchronized void beginLevel(long seed) {
    random = backend.random(seed);
  }

  /** For a database, whose latency the caller chooses. */
  public synchronized long sampleLatencyNanos() {
    return backend.latency().sampleNanos(random);
  }

  /** Gives the time to pass to {@link #callEnded}. */
  public long callBegan() {
    inFlight.incrementAndGet();
    return System.nanoTime();
  }

  public void callEnded(long beganAt, @Nullable Throwable failure) {
    Timer outcome = succeeded;
    if (failure instanceof StepFailure known && known.kind() == StepFailure.Kind.BACKEND_ERROR) {
      outcome = failed;
    } else if (failure != null) {
      outcome = unknown;
      unanswered.increment();
    }
    outcome.record(System.nanoTime() - beganAt, TimeUnit.NANOSECONDS);
    inFlight.decrementAndGet();
  }

  /** The failure of a call whose connection broke or could not be made. The first is logged. */
  public StepFailure noReply(Throwable cause) {
    refusals.inspect(cause);
    if (explained.compareAndSet(false, true)) {
      System.getLogger(Target.class.getName())
          .log(System.Logger.Level.WARNING, "No reply from " + backend.name() + ": " + cause);
    }
    return StepFailure.Kind.NO_REPLY.failure();
  }
}

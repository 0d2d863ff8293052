package dev.asyncbench.generator;

import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.role.Share;
import io.gatling.core.action.Action;
import io.gatling.core.session.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Sends a share of one load order's requests as they fall due. All but {@link #start} runs on its
 * engine's event loop. Times are nanoseconds from the start of the measured window.
 */
final class Dispatcher {
  private static final String DUE = "due";

  /** After a pause, replies get a turn between this many overdue requests. */
  private static final int LONGEST_BURST = 32;

  private final LoadOrder order;
  private final Engine engine;
  private final ClientMeters meters;
  private final Recorder recorder;
  private final List<Action> requests = new ArrayList<>();
  private final double totalWeight;
  private final SplittableRandom arrivals;
  private SplittableRandom routes;
  private final CompletableFuture<LoadResult> result = new CompletableFuture<>();
  private Share share = Share.WHOLE;
  private long windowStart;
  private long scheduled;

  /** A request that is in this share. */
  private record Due(long time, int route) {}

  /** Requests in flight, and timers that will send more. The order ends when none is left. */
  private long pending;

  Dispatcher(LoadOrder order, Engine engine, ClientMeters meters) {
    this.meters = meters;
    this.order = order;
    this.engine = engine;
    recorder = new Recorder(order, meters);
    arrivals = new SplittableRandom(order.seed());
    routes = arrivals.split();
    totalWeight = order.targets().stream().mapToDouble(target -> target.route().weight()).sum();
    for (LoadOrder.Target target : order.targets()) {
      int route = requests.size();
      requests.add(engine.request(target, order, session -> guarded(() -> ended(route, session))));
    }
  }

  CompletableFuture<LoadResult> start(Share own) {
    share = own;
    engine.loop().execute(() -> guarded(this::begin));
    return result;
  }

  private void begin() {
    long leadIn = order.leadIn().toNanos();
    windowStart = Objects.requireNonNull(share.startNanos()) + leadIn;
    engine.heartbeat().report(windowStart, recorder::lagged);
    switch (order.pattern()) {
      case LoadOrder.Open open -> {
        meters.offering(this, open.rate() / share.count());
        var schedule = new Schedule(open, order.leadIn(), order.window(), arrivals);
        sendFrom(next(schedule), schedule);
      }
      case LoadOrder.Closed closed -> {
        // Users who all started together would stay in step, and arrive in waves. With no
        // lead-in they would also open a connection each, which they never need again.
        long spread = Math.max(leadIn / 2, closed.think().toNanos());
        for (int user = 0; user < closed.users(); user++) {
          long due = -leadIn + (long) (arrivals.nextDouble() * spread);
          if (share.includes(user)) {
            sendAt(due);
          }
        }
        // Or every share's users would pick the same routes.
        for (int skipped = 0; skipped < share.index(); skipped++) {
          routes = routes.split();
        }
      }
    }
  }

  /**
   * Every dispatcher draws the whole schedule and its routes, so that their shares add up to it.
   */
  private @Nullable Due next(Schedule schedule) {
    while (schedule.hasNext()) {
      var due = new Due(schedule.nextLong(), pickRoute());
      if (share.includes(scheduled++)) {
        return due;
      }
    }
    meters.offering(this, 0);
    return null;
  }

  private void sendFrom(@Nullable Due first, Schedule schedule) {
    Due due = first;
    for (int burst = 0; burst < LONGEST_BURST && due != null && due.time() <= now(); burst++) {
      send(due.time(), due.route());
      due = next(schedule);
    }
    if (due != null) {
      Due waiting = due;
      at(waiting.time(), () -> sendFrom(waiting, schedule));
    }
  }

  private void sendAt(long due) {
    if (due < order.window().toNanos()) {
      at(due, () -> send(due, pickRoute()));
    }
  }

  private void send(long due, int route) {
    long now = now();
    recorder.sent(due, now);
    if (now - due > order.timeout().toNanos()) {
      // Giving up bounds how long a hopeless rate can run. Its lateness makes the point invalid.
      recorder.failed(route, due, now, Failure.TIMEOUT, "Request timeout before it could be sent");
      think(now);
      return;
    }
    pending++;
    requests.get(route).$bang(engine.user().set(DUE, due));
  }

  private void ended(int route, Session session) {
    long now = now();
    long due = (Long) session.attributes().apply(DUE);
    pending--;
    LastOutcome outcome = engine.lastOutcome();
    if (outcome.takeResent()) {
      recorder.resent(route, due);
    }
    Failure cause = session.isFailed() ? outcome.cause() : null;
    switch (cause) {
      case null -> recorder.succeeded(route, due, now);
      case STATUS -> recorder.rejected(route, due, now, outcome.status());
      default -> recorder.failed(route, due, now, cause, outcome.message());
    }
    think(now);
  }

  private void think(long now) {
    if (order.pattern() instanceof LoadOrder.Closed closed) {
      sendAt(now + closed.think().toNanos());
    }
  }

  private int pickRoute() {
    double point = routes.nextDouble() * totalWeight;
    int last = requests.size() - 1;
    for (int route = 0; route < last; route++) {
      point -= order.targets().get(route).route().weight();
      if (point < 0) {
        return route;
      }
    }
    return last;
  }

  private void at(long time, Runnable task) {
    pending++;
    var _ =
        engine
            .loop()
            .schedule(
                () ->
                    guarded(
                        () -> {
                          pending--;
                          task.run();
                        }),
                time - now(),
                TimeUnit.NANOSECONDS);
  }

  /**
   * Runs one event. It counts as pending itself, as a request can end inside the call that sends
   * it.
   */
  private void guarded(Runnable event) {
    try {
      pending++;
      event.run();
      if (--pending == 0) {
        engine.heartbeat().stopReporting();
        result.complete(recorder.result());
      }
    } catch (RuntimeException | Error failure) {
      result.completeExceptionally(failure);
    }
  }

  private long now() {
    return System.nanoTime() - windowStart;
  }
}

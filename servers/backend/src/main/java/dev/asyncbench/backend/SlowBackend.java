package dev.asyncbench.backend;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Occupancy;
import dev.asyncbench.metrics.Spread;
import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.role.Role;
import dev.asyncbench.workload.Backend;
import io.micrometer.core.instrument.Counter;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.SequencedSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Decides when each call to one backend is answered, and how. Any thread may call it: its capacity
 * and queue are shared by all loops, under its lock. A call's timers and reply run on its caller's
 * loop, and the reply is written outside the lock.
 */
final class SlowBackend {
  private final Backend spec;
  private final Counter calls;
  private final Occupancy inFlight;
  private final Spread lateness;
  private final AtomicInteger queueLength = new AtomicInteger();
  private final Set<Call> unanswered = new LinkedHashSet<>();
  private final SequencedSet<Call> queue = new LinkedHashSet<>();

  private SplittableRandom random;
  private FaultClock faults = FaultClock.NONE;
  private long longestDelay = Long.MAX_VALUE;
  private long contentionNanos;
  private int capacity;
  private int beingServed;

  SlowBackend(Backend spec, Telemetry telemetry, Occupancy inFlight, Spread lateness) {
    this.spec = spec;
    this.inFlight = inFlight;
    this.lateness = lateness;
    calls = telemetry.registry().counter(Meters.BACKEND_CALLS, "backend", spec.name());
    telemetry.gauge(Meters.BACKEND_QUEUED, queueLength::get, "backend", spec.name());
    telemetry.gauge(Meters.BACKEND_FAULTS, this::faultsUnderWay, "backend", spec.name());
    random = spec.random(0);
    capacity = fullCapacity();
    contentionNanos = spec.contention().toNanos();
  }

  /** Takes a call, or gives null to refuse it. */
  synchronized @Nullable Call accept(Call.Caller caller) {
    long now = System.nanoTime();
    calls.increment();
    long latency = Math.min(spec.latency().sampleNanos(random), longestDelay);
    FaultClock.Effect effect = faults.at(now);
    boolean fails = random.nextDouble() < spec.errors() + (1 - spec.errors()) * effect.errors();
    if (effect.refused()) {
      return null;
    }
    var call = new Call(caller, latency + effect.extraNanos(), fails, now + effect.heldNanos());
    unanswered.add(call);
    inFlight.enter();
    if (effect.heldNanos() > 0) {
      whenDue(call, () -> endHold(call));
    } else {
      admit(call);
    }
    return call;
  }

  /** A call that is being served keeps its place until it is due, as work on a real server does. */
  synchronized void abandon(Call call) {
    boolean waiting = call.stage == Call.Stage.HELD || call.stage == Call.Stage.QUEUED;
    if (waiting && spec.abandoned() == Backend.Abandoned.DROPPED) {
      call.stopTimer();
      queue.remove(call);
      queueLength.set(queue.size());
      forget(call);
    }
  }

  synchronized void hurry() {
    longestDelay = Role.HURRIED_DELAY.toNanos();
    capacity = Integer.MAX_VALUE;
    contentionNanos = 0;
    faults = FaultClock.NONE;
    queue.clear();
    queueLength.set(0);
    beingServed = 0;
    long now = System.nanoTime();
    for (Call call : unanswered) {
      if (call.stage != Call.Stage.RELEASED) {
        call.stopTimer();
        call.stage = Call.Stage.RELEASED;
        call.dueAt = now;
        whenDue(call, () -> release(call));
      }
    }
  }

  synchronized void beginLevel(long seed) {
    longestDelay = Long.MAX_VALUE;
    capacity = fullCapacity();
    contentionNanos = spec.contention().toNanos();
    faults = FaultClock.NONE;
    random = spec.random(seed);
  }

  synchronized void openWindow(long now) {
    faults = new FaultClock(spec.faults(), now);
  }

  private synchronized long faultsUnderWay() {
    return faults.underWay(System.nanoTime());
  }

  private int fullCapacity() {
    return Objects.requireNonNullElse(spec.capacity(), Integer.MAX_VALUE);
  }

  /** A timer that has begun cannot be cancelled, so its action checks the stage. */
  private synchronized void endHold(Call call) {
    if (call.stage == Call.Stage.HELD) {
      admit(call);
    }
  }

  private void admit(Call call) {
    if (beingServed < capacity) {
      serve(call);
    } else {
      call.stage = Call.Stage.QUEUED;
      queue.add(call);
      queueLength.set(queue.size());
    }
  }

  private void serve(Call call) {
    call.stage = Call.Stage.SERVED;
    call.dueAt += call.latencyNanos + beingServed * contentionNanos;
    beingServed++;
    whenDue(call, () -> finish(call));
  }

  private void finish(Call call) {
    if (freePlaceOf(call)) {
      call.caller.answer(call.fails);
      lateness.recordNanos(System.nanoTime() - call.dueAt);
    }
  }

  private synchronized boolean freePlaceOf(Call call) {
    if (call.stage != Call.Stage.SERVED) {
      return false;
    }
    forget(call);
    beingServed--;
    if (!queue.isEmpty()) {
      Call next = queue.removeFirst();
      queueLength.set(queue.size());
      // From when the place was due to be free, or every late timer would lower the ceiling.
      next.dueAt += Math.max(0, call.dueAt - next.dueAt);
      serve(next);
    }
    return true;
  }

  private void release(Call call) {
    forget(call);
    call.caller.answer(call.fails);
  }

  private synchronized void forget(Call call) {
    unanswered.remove(call);
    inFlight.leave();
  }

  private void whenDue(Call call, Runnable action) {
    call.timer =
        call.caller.loop().schedule(action, call.dueAt - System.nanoTime(), TimeUnit.NANOSECONDS);
  }
}

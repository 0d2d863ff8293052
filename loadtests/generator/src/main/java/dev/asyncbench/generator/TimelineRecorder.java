package dev.asyncbench.generator;

import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.TimeSlot;
import dev.asyncbench.role.Timeline;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.HdrHistogram.IntCountsHistogram;
import org.jspecify.annotations.Nullable;

/**
 * Records a {@link Timeline}. Only slots with requests still in flight have a whole histogram. The
 * others keep theirs encoded, so a long window takes hardly more memory than a short one. One
 * thread uses it. Times are nanoseconds from the start of the measured window.
 */
final class TimelineRecorder {
  private static final long SECOND = Duration.ofSeconds(1).toNanos();

  /** Of all routes together, for slots shorter than a second. */
  private static final int MOST_SHORT_SLOTS = 1_200;

  private static final int MOST_SLOTS_OF_A_ROUTE = 3_600;
  private static final int MOST_SLOTS = 60_000;
  private static final int MOST_LEAD_IN_SLOTS = 40;
  private static final long LONGEST_MICROS = Duration.ofDays(1).toNanos() / 1000;

  private final long window;
  private final long step;
  private final int leadInSlots;
  private final List<List<Slot>> routes;
  private final List<Slot> open = new ArrayList<>();
  private final Deque<IntCountsHistogram> spare = new ArrayDeque<>();

  private static final class Slot {
    final int index;
    long due;
    long good;
    long ended;
    long delivered;
    long inFlight;
    String encoded = "";
    @Nullable IntCountsHistogram micros;

    Slot(int index) {
      this.index = index;
    }
  }

  TimelineRecorder(LoadOrder order) {
    window = order.window().toNanos();
    step = stepFor(window, order.targets().size());
    leadInSlots = (int) Math.min(Math.ceilDiv(order.leadIn().toNanos(), step), MOST_LEAD_IN_SLOTS);
    int slots = leadInSlots + (int) Math.ceilDiv(window, step);
    routes =
        order.targets().stream()
            .map(_ -> IntStream.range(0, slots).mapToObj(Slot::new).toList())
            .toList();
  }

  static long stepFor(long window, int routes) {
    for (long step : new long[] {SECOND / 4, SECOND / 2}) {
      if (window / step * routes <= MOST_SHORT_SLOTS) {
        return step;
      }
    }
    return SECOND
        * Math.ceilDiv(window, SECOND * Math.min(MOST_SLOTS_OF_A_ROUTE, MOST_SLOTS / routes));
  }

  void sent(int route, long due) {
    Slot slot = slotAt(route, due);
    slot.due++;
    slot.inFlight++;
  }

  /** Before {@link #ended}, for a request that has a latency. */
  void timed(int route, long due, long now) {
    Slot slot = slotAt(route, due);
    if (slot.micros == null) {
      encodeFinished(now);
      slot.micros = spare.isEmpty() ? newHistogram() : spare.pop();
      TimeSlot.forEachIn(slot.encoded, slot.micros::recordValueWithCount);
      open.add(slot);
    }
    slot.micros.recordValue(Math.clamp((now - due) / 1000, 0, LONGEST_MICROS));
  }

  void ended(int route, long due, long now, boolean good) {
    Slot slot = slotAt(route, due);
    slot.inFlight--;
    slot.good += good ? 1 : 0;
    if (now < window) {
      Slot current = slotAt(route, now);
      current.ended++;
      current.delivered += good ? 1 : 0;
    }
  }

  Timeline result() {
    open.forEach(this::encode);
    open.clear();
    return new Timeline(
        step / 1e9,
        leadInSlots,
        routes.stream()
            .map(
                slots ->
                    slots.stream()
                        .map(
                            each ->
                                new TimeSlot(
                                    each.due, each.good, each.ended, each.delivered, each.encoded))
                        .toList())
            .toList());
  }

  /** A slot whose time has not passed stays open, since it will have more requests. */
  private void encodeFinished(long now) {
    int present = indexOf(now);
    for (Iterator<Slot> slots = open.iterator(); slots.hasNext(); ) {
      Slot slot = slots.next();
      if (slot.inFlight == 0 && slot.index < present) {
        encode(slot);
        slots.remove();
      }
    }
  }

  private void encode(Slot slot) {
    IntCountsHistogram micros = Objects.requireNonNull(slot.micros);
    slot.encoded = TimeSlot.encoded(micros);
    slot.micros = null;
    micros.reset();
    spare.push(micros);
  }

  private Slot slotAt(int route, long time) {
    return routes.get(route).get(indexOf(time));
  }

  private int indexOf(long time) {
    return Math.clamp(Math.floorDiv(time, step) + leadInSlots, 0, routes.getFirst().size() - 1);
  }

  private static IntCountsHistogram newHistogram() {
    return new IntCountsHistogram(LONGEST_MICROS, TimeSlot.DIGITS);
  }
}

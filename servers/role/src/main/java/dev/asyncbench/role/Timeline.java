package dev.asyncbench.role;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Each route's results over time, in slots of equal length, from the lead-in to the window's end.
 *
 * @param step the length of a slot in seconds: a quarter, a half, or a whole number
 * @param leadInSlots how many slots come before the window. The first also has all that is earlier
 * @param routes the slots of each route, in the order's sequence; empty in an older run
 */
public record Timeline(double step, int leadInSlots, List<List<TimeSlot>> routes) {
  public static final Timeline NONE = new Timeline(1, 0, List.of());

  /** The shares of one load order, together. */
  static Timeline sum(List<Timeline> parts) {
    Timeline first = parts.getFirst();
    return new Timeline(
        first.step,
        first.leadInSlots,
        IntStream.range(0, first.routes.size())
            .mapToObj(route -> sumEach(parts.stream().map(part -> part.routes.get(route)).toList()))
            .toList());
  }

  /** Adds equally long lists of slots, slot by slot. */
  public static List<TimeSlot> sumEach(List<List<TimeSlot>> lists) {
    return IntStream.range(0, lists.getFirst().size())
        .mapToObj(slot -> TimeSlot.sum(lists.stream().map(list -> list.get(slot)).toList()))
        .toList();
  }

  /** When a slot starts, in seconds from the start of the window. */
  public double startOf(int slot) {
    return (slot - leadInSlots) * step;
  }

  /** The slot that holds a moment. It may lie outside the timeline. */
  public int slotAt(double seconds) {
    return (int) Math.floor(seconds / step + 1e-9) + leadInSlots;
  }

  /** The first slot that starts no earlier than a moment. It may lie outside the timeline. */
  public int firstSlotFrom(double seconds) {
    return slotAt(seconds + step * (1 - 1e-6));
  }

  /** How many slots make a second; 1 where a slot is longer. */
  public int slotsPerSecond() {
    return (int) Math.ceil(1 / step);
  }
}

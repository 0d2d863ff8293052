package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.role.TimeSlot;
import dev.asyncbench.role.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * How one route came back in one trial. Requests count by when they were due.
 *
 * @param seconds from the end of the last event until requests fare as before the first, for the
 *     rest of the window. If they never do, all the time that was left
 * @param affected whether requests fared worse at any time from the first event on
 */
public record Recovery(double seconds, boolean recovered, boolean affected) {

  /**
   * Empty if nothing happened, it left under a second of the window, or there are too few requests
   * before it or none after it. That of {@code all} is the latest of any route.
   */
  public static Optional<Recovery> of(Experiment experiment, Observation trial, String route) {
    List<Event> events = Event.in(experiment, experiment.service(trial.trial().service()));
    LoadResult client = trial.level().client();
    double window = trial.level().window().toNanos() / 1e9;
    if (events.isEmpty() || Event.lastEnd(events) + 1 > window) {
      return Optional.empty();
    }
    Timeline timeline = client.timeline();
    List<List<TimeSlot>> judged = new ArrayList<>(trial.slotsOf(route));
    if (judged.size() > 1) {
      // Routes that are too rare to judge alone still count here.
      judged.add(Timeline.sumEach(judged));
    }
    return judged.stream()
        .flatMap(
            slots ->
                in(timeline, slots, events.getFirst().start(), Event.lastEnd(events), window)
                    .stream())
        .reduce(Recovery::later);
  }

  static Optional<Recovery> in(
      Timeline timeline, List<TimeSlot> slots, double start, double end, double window) {
    int span = timeline.slotsPerSecond();
    int first = timeline.slotAt(start);
    int after = timeline.slotAt(end + timeline.step() * (1 - 1e-6));
    if (UsualReplies.due(slots.subList(Math.min(after, slots.size()), slots.size())) == 0) {
      return Optional.empty();
    }
    return UsualReplies.in(before(timeline, slots, start))
        .map(
            usual -> {
              int lastRelapse = lastRelapse(usual, slots, first, span);
              int back = firstSound(usual, slots, Math.max(after, lastRelapse + 1), span);
              if (back < 0) {
                return new Recovery(window - end, false, true);
              }
              // Slots in which nothing was due show no trouble.
              while (back > after && slots.get(back - 1).due() == 0) {
                back--;
              }
              boolean affected = lastRelapse >= 0 || !usual.holdThrough(slots.subList(first, back));
              return new Recovery(
                  affected && back > after ? timeline.startOf(back) - end : 0, true, affected);
            });
  }

  /**
   * A request that is due just before an event runs into it, so those are left out. The lead-in is
   * used only if the window has too little before the event.
   */
  private static List<TimeSlot> before(Timeline timeline, List<TimeSlot> slots, double start) {
    double latency =
        slots.stream()
            .filter(slot -> slot.good() > 0)
            .findFirst()
            .map(slot -> slot.micros().getValueAtPercentile(50) / 1e6)
            .orElse(0.0);
    int to = Math.clamp(timeline.slotAt(start - latency), 0, slots.size());
    boolean enough =
        to - timeline.leadInSlots() >= timeline.slotsPerSecond()
            && slots.subList(timeline.leadInSlots(), to).stream().mapToLong(TimeSlot::good).sum()
                >= UsualReplies.FEWEST_GOOD;
    return slots.subList(enough ? timeline.leadInSlots() : 0, to);
  }

  /** The slot at which the last such second starts; -1 if there is none. */
  private static int lastRelapse(UsualReplies usual, List<TimeSlot> slots, int from, int span) {
    for (int slot = slots.size() - span; slot >= from; slot--) {
      if (usual.relapseIn(slots.subList(slot, slot + span))) {
        return slot;
      }
    }
    return -1;
  }

  private static int firstSound(UsualReplies usual, List<TimeSlot> slots, int from, int span) {
    for (int slot = from; slot + span <= slots.size(); slot++) {
      if (usual.match(slots.subList(slot, slot + span))
          && usual.holdThrough(slots.subList(slot, slots.size()))) {
        return slot;
      }
    }
    return -1;
  }

  private Recovery later(Recovery other) {
    return new Recovery(
        Math.max(seconds, other.seconds), recovered && other.recovered, affected || other.affected);
  }
}

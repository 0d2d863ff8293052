package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.experiment.Variation;
import dev.asyncbench.role.TimeSlot;
import dev.asyncbench.role.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** One route's requests through the surges and faults of one window. */
final class RouteOverEvents {
  private final Timeline timeline;
  private final List<TimeSlot> slots;
  private final List<LoadShape.Span> spells;
  private final double window;
  private final double latency;

  /**
   * Whether the count of good replies is the service's doing, as it is for a steady set of users.
   */
  private final boolean setsItsPace;

  /** The slots over which requests are judged together: a second, or a user's cycle. */
  private final int span;

  RouteOverEvents(
      Timeline timeline,
      List<TimeSlot> slots,
      List<LoadShape.Span> spells,
      Load load,
      double window) {
    this.timeline = timeline;
    this.slots = slots;
    this.spells = spells;
    this.window = window;
    latency = TimeSlot.unqueuedSeconds(slots);
    setsItsPace = !load.openLoop() && !(load.variation() instanceof Variation.Replay);
    double cycle = setsItsPace ? latency + load.think().toNanos() / 1e9 : 0;
    span =
        (int)
            Math.ceil(
                Math.max(1, Math.min(cycle, window - spells.getLast().to() - timeline.step()))
                    / timeline.step());
  }

  /**
   * The route itself or, for {@code all}, each route and their sum. None unless there is time to
   * recover.
   */
  static List<RouteOverEvents> each(Experiment experiment, Observation trial, String route) {
    List<Event> events = Event.in(experiment, experiment.service(trial.trial().service()));
    double window = trial.windowSeconds();
    if (events.isEmpty() || Event.lastEnd(events) + 1 > window) {
      return List.of();
    }
    List<List<TimeSlot>> judged = new ArrayList<>(trial.slotsOf(route));
    if (judged.size() > 1) {
      // Routes that are too rare to judge alone still count here.
      judged.add(Timeline.sumEach(judged));
    }
    return judged.stream()
        .map(
            slots ->
                new RouteOverEvents(
                    trial.level().client().timeline(),
                    slots,
                    Event.spells(events),
                    experiment.load(),
                    window))
        .toList();
  }

  Optional<Recovery> recovery() {
    // In an open loop, a lack of requests is none of the service's doing.
    if (!setsItsPace
        && UsualReplies.due(slots.subList(after(spells.getLast()), slots.size())) == 0) {
      return Optional.empty();
    }
    return UsualReplies.in(before(), setsItsPace).map(this::recovery);
  }

  /**
   * Whether the requests of the events fared clearly worse than the others, or took time to
   * recover.
   */
  boolean affected() {
    List<TimeSlot> during = new ArrayList<>();
    List<TimeSlot> calm = new ArrayList<>();
    for (int slot = 0; slot < slots.size(); slot++) {
      int index = slot;
      boolean inside =
          spells.stream().anyMatch(spell -> reach(spell) <= index && index < after(spell));
      (inside ? during : calm).add(slots.get(slot));
    }
    return recovery().filter(each -> !each.recovered() || each.seconds() > 0).isPresent()
        || UsualReplies.in(calm, setsItsPace)
            .filter(
                usual ->
                    usual.worseIn(during)
                        || lastRelapse(usual, reach(spells.getFirst()), slots.size()) >= 0)
            .isPresent();
  }

  /**
   * The time runs on through any event that begins before the route is back from an earlier one.
   */
  private Recovery recovery(UsualReplies usual) {
    double longest = 0;
    LoadShape.Span unrecovered = null;
    for (int index = 0; index < spells.size(); index++) {
      LoadShape.Span spell = spells.get(index);
      int until = index + 1 < spells.size() ? reach(spells.get(index + 1)) : slots.size();
      if (until < slots.size() && until - after(spell) < span) {
        continue;
      }
      LoadShape.Span since = Objects.requireNonNullElse(unrecovered, spell);
      int back = firstSound(usual, spell, until);
      unrecovered = back < 0 ? since : null;
      if (back > after(since)) {
        longest = Math.max(longest, timeline.startOf(back) - since.to());
      }
    }
    return unrecovered == null
        ? new Recovery(longest, true)
        : new Recovery(Math.max(longest, window - unrecovered.to()), false);
  }

  /** The slot from which requests fare as usual; -1 if there is none. */
  private int firstSound(UsualReplies usual, LoadShape.Span spell, int until) {
    int after = after(spell);
    int from = Math.max(after, lastRelapse(usual, timeline.slotAt(spell.from()), until) + 1);
    int sound =
        first(
            from,
            until,
            slot ->
                usual.match(slots.subList(slot, slot + span))
                    && usual.holdThrough(slots.subList(slot, until)));
    if (sound >= 0 && usual.damagedIn(slots.subList(sound, until))) {
      // A late start would hide slight damage among too few requests, so its end must be shown.
      int damaged = sound;
      sound =
          first(
              damaged + 1,
              until,
              slot -> usual.mendedAfter(slots.subList(damaged, slot), slots.subList(slot, until)));
    }
    while (!setsItsPace && sound > after && slots.get(sound - 1).due() == 0) {
      sound--;
    }
    return sound;
  }

  /**
   * A request that is due just before an event runs into it. The lead-in is used only if the window
   * has too little.
   */
  private List<TimeSlot> before() {
    int to = reach(spells.getFirst());
    boolean enough =
        to - timeline.leadInSlots() >= span
            && slots.subList(timeline.leadInSlots(), to).stream().mapToLong(TimeSlot::good).sum()
                >= UsualReplies.FEWEST_GOOD;
    return slots.subList(enough ? timeline.leadInSlots() : 0, to);
  }

  /** The slot at which the last such second starts; -1 if there is none. */
  private int lastRelapse(UsualReplies usual, int from, int until) {
    for (int slot = until - span; slot >= from; slot--) {
      if (usual.relapseIn(slots.subList(slot, slot + span))) {
        return slot;
      }
    }
    return -1;
  }

  private int first(int from, int until, IntPredicate test) {
    return IntStream.rangeClosed(from, until - span).filter(test).findFirst().orElse(-1);
  }

  /** The first slot whose requests can run into a spell. */
  private int reach(LoadShape.Span spell) {
    return Math.clamp(timeline.slotAt(spell.from() - latency), 0, slots.size());
  }

  private int after(LoadShape.Span spell) {
    return Math.min(timeline.firstSlotFrom(spell.to()), slots.size());
  }
}

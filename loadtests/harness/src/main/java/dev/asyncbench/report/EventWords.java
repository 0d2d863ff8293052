package dev.asyncbench.report;

import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Variation;
import dev.asyncbench.workload.Fault;
import java.util.ArrayList;
import java.util.List;

/** What happens during each window of an experiment that changes over time. */
public final class EventWords {
  private static final int MOST_TOLD = 5;

  private EventWords() {}

  /** Such as "In each window of 40 s, db hangs from 5 s to 11 s." */
  public static String whatHappens(Experiment experiment) {
    Load load = experiment.load();
    List<String> parts = new ArrayList<>();
    if (load.cold()) {
      parts.add("the service starts cold, with no warm-up");
    }
    if (load.variation() instanceof Variation.Replay replay) {
      parts.add(
          "the load replays %s of recorded traffic in %s, with its peak (the level) at %s"
              .formatted(
                  seconds(replay.traffic().seconds()),
                  Numbers.duration(replay.length()),
                  seconds(replay.traffic().peak().seconds() / replay.speed())));
    }
    List<Event> events = Event.in(experiment);
    events.stream().limit(MOST_TOLD).map(EventWords::inFull).forEach(parts::add);
    if (events.size() > MOST_TOLD) {
      parts.add(
          "%s more follow until %s"
              .formatted(events.size() - MOST_TOLD, seconds(Event.lastEnd(events))));
    }
    return "In each window of %s, %s."
        .formatted(Numbers.duration(load.duration()), Words.list(parts));
  }

  /** On a chart. */
  static String label(Event event) {
    return switch (event) {
      case Event.OfSurge(Variation.Surge surge) -> "surge of " + Numbers.plain(surge.times()) + "×";
      case Event.OfFault(String backend, Fault fault) -> backend + ": " + Words.word(fault.kind());
    };
  }

  /** What a recovery is counted from, such as "the fault". */
  static String last(List<Event> events) {
    double end = Event.lastEnd(events);
    boolean surge =
        events.stream().anyMatch(each -> each.end() == end && each instanceof Event.OfSurge);
    return (events.size() > 1 ? "the last " : "the ") + (surge ? "surge" : "fault");
  }

  /** The same where there may be a recovery from each of several, such as "a surge". */
  static String any(String article, List<Event> events) {
    if (Event.spells(events).size() == 1) {
      return last(events);
    }
    long surges = events.stream().filter(Event.OfSurge.class::isInstance).count();
    return article
        + (surges == 0 ? " fault" : surges == events.size() ? " surge" : " surge or fault");
  }

  /** The one that starts first. */
  static String first(List<Event> events) {
    return (events.size() > 1 ? "the first " : "the ")
        + (events.getFirst() instanceof Event.OfSurge ? "surge" : "fault");
  }

  static String seconds(double seconds) {
    return Numbers.plain(Math.rint(seconds * 100) / 100) + " s";
  }

  private static String inFull(Event event) {
    String what =
        switch (event) {
          case Event.OfSurge(Variation.Surge surge) ->
              "the load surges to %s times the level%s"
                  .formatted(
                      Numbers.plain(surge.times()),
                      surge.ramp().isZero()
                          ? ""
                          : " (with ramps of %s)".formatted(Numbers.duration(surge.ramp())));
          case Event.OfFault(String backend, Fault fault) ->
              backend
                  + switch (fault.kind()) {
                    case SLOWDOWN -> " slows down by " + Numbers.duration(fault.extra());
                    case HANG -> " hangs";
                    case REFUSAL -> " refuses every call";
                    case ERRORS -> " fails " + Numbers.percent(fault.share()) + " of its calls";
                  };
        };
    return "%s from %s to %s".formatted(what, seconds(event.start()), seconds(event.end()));
  }
}

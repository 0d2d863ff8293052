package dev.asyncbench.report;

import dev.asyncbench.analysis.Aftermath;
import dev.asyncbench.analysis.Causes;
import dev.asyncbench.analysis.OverTime;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The part of the answer that tells what happened in the window, to which routes, and who
 * recovered. It uses valid points alone: the highest level in full, and the others in brief.
 */
final class Story {
  private static final int MOST_SECONDS_SEARCHED = 600;

  private final Results results;
  private final Experiment experiment;

  private Story(Results results) {
    this.results = results;
    experiment = results.experiment();
  }

  static List<Sentence> of(Results results) {
    return results.experiment().changesOverTime() ? new Story(results).tell() : List.of();
  }

  private List<Sentence> tell() {
    List<Sentence> sentences =
        new ArrayList<>(List.of(Sentence.of(EventWords.whatHappens(experiment))));
    List<Double> levels =
        results.levels().reversed().stream().filter(level -> !totalsAt(level).isEmpty()).toList();
    if (!levels.isEmpty()) {
      sentences.addAll(inFull(levels.getFirst()));
      levels.stream().skip(1).flatMap(level -> inBrief(level).stream()).forEach(sentences::add);
    }
    return sentences;
  }

  /** The worst first, since the others are explained against it. */
  private List<Sentence> inFull(double level) {
    List<Aftermath> all = aftermathsAt(level);
    List<Sentence> sentences = new ArrayList<>();
    Comparator<Aftermath> best =
        Comparator.comparing(Aftermath::state)
            .thenComparingDouble(
                each -> each.point().estimate(Figure.RECOVERY).orElseThrow().value());
    for (Aftermath each : all.stream().sorted(best.reversed()).toList()) {
      List<String> parts = new ArrayList<>(List.of(outcome(each) + "."));
      detail(each).ifPresent(parts::add);
      routes(each).ifPresent(parts::add);
      Causes.of(experiment, each, all)
          .forEach(cause -> parts.add(CauseWords.of(cause, each.point())));
      sentences.add(Sentence.at(level, String.join(" ", parts)));
    }
    for (Point point : totalsAt(level)) {
      if (experiment.load().cold() || point.series(Figure.RECOVERY).isEmpty()) {
        OverTime.of(point)
            .ifPresent(time -> sentences.add(Sentence.at(level, withoutRecovery(point, time))));
      }
    }
    return sentences;
  }

  private Optional<Sentence> inBrief(double level) {
    List<String> outcomes = aftermathsAt(level).stream().map(Story::outcome).toList();
    return outcomes.isEmpty()
        ? Optional.empty()
        : Optional.of(Sentence.at(level, String.join("; ", outcomes) + "."));
  }

  private static String outcome(Aftermath of) {
    Point point = of.point();
    String event = EventWords.last(of.events());
    String late =
        "had not recovered %s after %s".formatted(EventWords.seconds(of.timeLeft()), event);
    String trials = point.trials() == 1 ? "" : ", in any of " + recoveries(point) + " trials";
    return point.service()
        + " "
        + switch (of.state()) {
          case UNAFFECTED -> "showed no clear effect";
          case RECOVERED ->
              point.estimate(Figure.RECOVERY).orElseThrow().value() == 0
                  ? "recovered as soon as %s ended".formatted(EventWords.any("each", of.events()))
                  : "recovered %s after %s ended%s"
                      .formatted(
                          Numbers.withInterval(
                              Figure.Unit.SECONDS, point.estimate(Figure.RECOVERY).orElseThrow()),
                          EventWords.any("a", of.events()),
                          Event.spells(of.events()).size() > 1 ? ", at its slowest" : "");
          case SOMETIMES_RECOVERED ->
              "recovered within %s of %s in only %s of %s trials"
                  .formatted(
                      EventWords.seconds(of.timeLeft()),
                      event,
                      point.trialsRecovered().orElseThrow(),
                      recoveries(point));
          case CATCHING_UP -> late + trials + ", but was catching up";
          case NOT_RECOVERED -> late + trials;
          case COLLAPSED -> "collapsed, and " + late + trials;
        };
  }

  private static int recoveries(Point point) {
    return point.series(Figure.RECOVERY).orElseThrow().trials().size();
  }

  private Optional<String> detail(Aftermath of) {
    OverTime.Span tail = of.tail();
    return switch (of.state()) {
      case UNAFFECTED -> Optional.empty();
      case RECOVERED, SOMETIMES_RECOVERED ->
          Optional.of("On the way, " + worst(of.overTime(), of.start(), "") + ".");
      case CATCHING_UP ->
          Optional.of(
              "Its requests in flight had fallen from %s to %s; lengthen load.duration to see it recover."
                  .formatted(
                      Numbers.whole(of.overTime().peakInFlight()), Numbers.whole(tail.inFlight())));
      case COLLAPSED ->
          Optional.of(
              "In the window's last %s, it gave %s good replies a second for %s requests."
                  .formatted(
                      EventWords.seconds(tail.to() - tail.from()),
                      Numbers.whole(tail.delivered()),
                      Numbers.whole(tail.offered())));
      case NOT_RECOVERED ->
          Optional.of(
              "In the window's last %s, it had %s, against %s before."
                  .formatted(
                      EventWords.seconds(tail.to() - tail.from()),
                      withTail(tail),
                      withTail(of.overTime().between(0, of.start() / 2))));
    };
  }

  private Optional<String> routes(Aftermath total) {
    List<String> hit = new ArrayList<>();
    List<String> spared = new ArrayList<>();
    for (Point point : results.routesOf(total.point())) {
      if (Aftermath.affected(experiment, point)) {
        hit.add(point.route());
      } else if (point.recovered().isPresent()) {
        spared.add(point.route());
      }
    }
    if (hit.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        hit.size() == experiment.service(total.point().service()).routes().size()
            ? "Every route was affected."
            : "The trouble showed%s%s."
                .formatted(
                    Words.onRoutes(hit),
                    spared.isEmpty() ? "" : ", with no clear effect" + Words.onRoutes(spared)));
  }

  private String withoutRecovery(Point point, OverTime time) {
    double window = time.windowSeconds();
    return experiment.load().cold()
        ? "%s had %s in its first second, and %s in its last."
            .formatted(
                point.service(),
                slowest(time.between(0, 1)),
                slowest(time.between(window - 1, window)))
        : worst(time, 0, " in " + point.service()) + ".";
  }

  /** A cold start is often over within half a second, so a median would hide it. */
  private static String slowest(OverTime.Span span) {
    return span.failed() > 0 || span.p99Millis().isEmpty()
        ? state(span)
        : "99% of its replies within " + Numbers.millis(span.p99Millis().orElseThrow());
  }

  /** The highest median and the highest failure share of any second from a time on. */
  private static String worst(OverTime time, double from, String where) {
    List<OverTime.Span> spans =
        time.inAtMost(MOST_SECONDS_SEARCHED).stream()
            .filter(span -> span.to() > from && span.offered() > 0)
            .toList();
    double failed = spans.stream().mapToDouble(OverTime.Span::failureShare).max().orElse(0);
    String failures =
        failed == 0
            ? "no request failed"
            : "up to %s of a second's requests failed".formatted(Numbers.percent(failed));
    // A second with many failures has no median to trust, and may have been slower.
    String bound = spans.stream().anyMatch(OverTime.Span::flattered) ? "at least " : "";
    return spans.stream()
        .filter(span -> !span.flattered() && span.p50Millis().isPresent())
        .max(Comparator.comparingDouble(span -> span.p50Millis().orElseThrow()))
        .map(
            span ->
                "the median latency of a second's requests reached %s%s, and "
                        .formatted(bound + Numbers.millis(span.p50Millis().orElseThrow()), where)
                    + failures)
        .orElse(failures + where);
  }

  /** All that a recovery is judged by, since any one of them may be what did not come back. */
  private String withTail(OverTime.Span span) {
    List<String> parts = new ArrayList<>();
    if (!experiment.load().openLoop()) {
      parts.add(Numbers.whole(span.delivered()) + " good replies a second");
    }
    parts.add(state(span));
    if (!span.flattered()) {
      span.p99Millis().ifPresent(p99 -> parts.add("a p99 of " + Numbers.millis(p99)));
    }
    return Words.list(parts);
  }

  private static String state(OverTime.Span span) {
    if (span.offered() == 0) {
      return "no request due";
    }
    String failing =
        span.failed() == 0 ? "" : Numbers.percent(span.failureShare()) + " of its requests failing";
    if (span.flattered() || span.p50Millis().isEmpty()) {
      return failing;
    }
    return "a median latency of "
        + Numbers.millis(span.p50Millis().orElseThrow())
        + (failing.isEmpty() ? "" : " with " + failing);
  }

  private List<Aftermath> aftermathsAt(double level) {
    return totalsAt(level).stream()
        .flatMap(point -> Aftermath.of(experiment, point).stream())
        .toList();
  }

  private List<Point> totalsAt(double level) {
    return results.totals().stream()
        .filter(point -> point.valid() && point.load() == level)
        .toList();
  }
}

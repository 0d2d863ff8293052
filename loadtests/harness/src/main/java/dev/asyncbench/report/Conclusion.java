package dev.asyncbench.report;

import dev.asyncbench.analysis.Comparison;
import dev.asyncbench.analysis.Difference;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The answer to the experiment's question, in sentences that come from valid points alone. */
public final class Conclusion {
  /** What a client can notice, the weightiest first. */
  private static final List<Figure> NOTICED =
      List.of(Figure.THROUGHPUT, Figure.FAILURE_SHARE, Figure.P50, Figure.P99, Figure.P90);

  private final Results results;
  private final Load load;
  private final List<Comparison> comparisons;
  private final List<String> sentences = new ArrayList<>();

  private Conclusion(Results results) {
    this.results = results;
    this.load = results.experiment().load();
    this.comparisons = results.comparisons();
  }

  public static List<String> of(Results results) {
    var conclusion = new Conclusion(results);
    conclusion.sayWhatIsMissing();
    conclusion.sayWhereTheyTie();
    conclusion.sentences.addAll(Breakdowns.of(results));
    conclusion.sayWhereTheyPart();
    conclusion.sayHowTheRestFared();
    conclusion.sayWhatItCosts();
    return conclusion.withoutRepeatedLevels();
  }

  /** A sentence that opens with the same level as the one before says "There" instead. */
  private List<String> withoutRepeatedLevels() {
    List<String> openings =
        results.levels().stream().map(level -> "At " + Words.level(load, level) + ", ").toList();
    List<String> shortened = new ArrayList<>();
    String previous = "";
    for (String sentence : sentences) {
      String opening = openings.stream().filter(sentence::startsWith).findFirst().orElse("");
      boolean repeated = !opening.isEmpty() && opening.equals(previous);
      shortened.add(repeated ? "There, " + sentence.substring(opening.length()) : sentence);
      previous = opening;
    }
    return List.copyOf(shortened);
  }

  /** The weightiest clear difference from the baseline that a client would notice at a point. */
  static Optional<Comparison> headline(Results results, Point point) {
    return NOTICED.stream()
        .flatMap(figure -> results.toBaseline(point, figure).stream())
        .filter(comparison -> comparison.difference().clear())
        .findFirst();
  }

  private void sayWhatIsMissing() {
    if (results.points().isEmpty()) {
      sentences.add("No trial has ended, so there is no answer.");
      return;
    }
    if (!results.complete()) {
      sentences.add("The run is incomplete: this answer rests on the trials that ended.");
    }
    long invalid = results.totals().stream().filter(point -> !point.valid()).count();
    if (invalid == results.totals().size()) {
      sentences.add("Every point is invalid, so there is no answer.");
    } else if (invalid > 0) {
      sentences.add(
          "This answer leaves out %s, of %s in all."
              .formatted(Words.count(invalid, "invalid point"), results.totals().size()));
    }
    if (validTotals().anyMatch(point -> point.trials() < Estimate.FEWEST_TRIALS)) {
      sentences.add("Figures from fewer than three trials have no interval, and give no verdict.");
    }
  }

  private void sayWhereTheyTie() {
    List<Double> tied = results.levels().stream().filter(this::tied).toList();
    if (tied.isEmpty()) {
      return;
    }
    boolean narrow = withinMargin(tied, Figure.THROUGHPUT) && withinMargin(tied, Figure.P50);
    String doubt =
        withinMargin(tied, Figure.P99) ? "" : ", though p99 is too uncertain to call the same";
    if (narrow && results.complete() && tied.equals(results.levels())) {
      sentences.add(
          doubt.isEmpty()
              ? "To a client, it makes no difference at this load."
              : "To a typical request, it makes no difference at this load.");
    }
    List<String> others = services().skip(1).toList();
    sentences.add(
        "At %s there is no clear difference in throughput or latency between %s and %s%s."
            .formatted(
                Words.levels(load, tied),
                results.experiment().baseline().name(),
                others.size() == 1
                    ? others.getFirst()
                    : "the others (" + String.join(", ", others) + ")",
                narrow ? doubt : ", but the intervals are too wide to call them the same"));
  }

  private boolean withinMargin(List<Double> levels, Figure figure) {
    List<Comparison> made =
        comparisons.stream()
            .filter(each -> each.figure() == figure && levels.contains(each.point().load()))
            .toList();
    return !made.isEmpty()
        && made.stream().allMatch(each -> each.difference() == Difference.WITHIN_MARGIN);
  }

  private boolean tied(double level) {
    List<Point> here = results.points().stream().filter(point -> point.load() == level).toList();
    return services().count() > 1
        && services().allMatch(service -> results.point(service, level).isPresent())
        && here.stream().allMatch(point -> Words.marks(point).isEmpty())
        && here.stream().allMatch(point -> headline(results, point).isEmpty())
        && services().skip(1).allMatch(service -> latencyJudged(service, level));
  }

  private boolean latencyJudged(String service, double level) {
    return results
        .point(service, level)
        .flatMap(point -> results.toBaseline(point, Figure.P50))
        .filter(comparison -> comparison.difference() != Difference.UNJUDGED)
        .isPresent();
  }

  /** One sentence a service: its difference at the highest level that shows one. */
  private void sayWhereTheyPart() {
    for (String service : services().skip(1).toList()) {
      List<Comparison> clear =
          results.points().stream()
              .filter(point -> point.service().equals(service))
              .flatMap(point -> headline(results, point).stream())
              .toList();
      if (clear.isEmpty()) {
        continue;
      }
      double highest = clear.getLast().point().load();
      Comparison shown =
          clear.stream().filter(each -> each.point().load() == highest).findFirst().orElseThrow();
      List<Double> lower =
          clear.stream()
              .map(each -> each.point().load())
              .filter(each -> each < highest)
              .distinct()
              .toList();
      sentences.add(
          "At %s, %s%s %s: %s against %s.%s"
              .formatted(
                  Words.level(load, highest),
                  service,
                  Words.onRoute(shown.point().route()),
                  differs(shown),
                  Words.figure(shown.point(), shown.figure()),
                  Words.figure(shown.reference(), shown.figure()),
                  lower.isEmpty()
                      ? ""
                      : " They also differ at " + Words.levels(load, lower) + "."));
    }
  }

  private static String differs(Comparison clear) {
    String baseline = clear.reference().service();
    if (clear.figure() == Figure.FAILURE_SHARE) {
      return "fails %s often than %s"
          .formatted(clear.difference() == Difference.HIGHER ? "more" : "less", baseline);
    }
    return "has %s the %s of %s (%s)"
        .formatted(
            Numbers.value(Figure.Unit.RATIO, clear.ratio()),
            Words.name(clear.figure()),
            baseline,
            Numbers.interval(Figure.Unit.RATIO, clear.ratio()));
  }

  /** What the services that kept up did at the highest level, unless they tied there. */
  private void sayHowTheRestFared() {
    List<Point> steady =
        atHighestLevel().filter(point -> point.measurement().overloadedTrials() == 0).toList();
    if (steady.isEmpty() || tied(steady.getFirst().load())) {
      return;
    }
    List<String> each =
        steady.stream()
            .map(
                point ->
                    point.estimate(Figure.P50).isEmpty()
                        ? "%s has too few replies for a median (%s failed)"
                            .formatted(point.service(), Numbers.percent(point.failureShare()))
                        : "%s has a median of %s (%s failed)"
                            .formatted(
                                point.service(),
                                Words.figure(point, Figure.P50),
                                point.failureShare() == 0
                                    ? "none"
                                    : Numbers.percent(point.failureShare())))
            .toList();
    sentences.add(
        "At %s, %s.".formatted(Words.level(load, steady.getFirst().load()), Words.list(each)));
  }

  private void sayWhatItCosts() {
    List<Point> points = atHighestLevel().toList();
    List<String> costs = new ArrayList<>();
    for (Figure figure : List.of(Figure.THREADS_PEAK, Figure.RSS, Figure.CPU)) {
      List<String> each =
          points.stream()
              .filter(point -> point.series(figure).isPresent())
              .map(point -> point.service() + " " + Words.figure(point, figure))
              .toList();
      if (!each.isEmpty()) {
        costs.add(
            "%s: %s%s."
                .formatted(
                    Words.capitalised(Words.name(figure)),
                    String.join(", ", each),
                    noClearDifference(points, figure) ? " (no clear difference)" : ""));
      }
    }
    if (!costs.isEmpty()) {
      sentences.add(
          "The cost at %s. %s"
              .formatted(Words.level(load, points.getFirst().load()), String.join(" ", costs)));
    }
  }

  private boolean noClearDifference(List<Point> points, Figure figure) {
    List<Difference> found =
        points.stream()
            .flatMap(point -> results.toBaseline(point, figure).stream())
            .map(Comparison::difference)
            .toList();
    return !found.isEmpty()
        && found.stream().noneMatch(each -> each.clear() || each == Difference.UNJUDGED);
  }

  private Stream<Point> atHighestLevel() {
    double highest = validTotals().mapToDouble(Point::load).max().orElse(0);
    return validTotals().filter(point -> point.load() == highest);
  }

  private Stream<Point> validTotals() {
    return results.totals().stream().filter(Point::valid);
  }

  private Stream<String> services() {
    return results.experiment().services().stream().map(Service::name);
  }
}

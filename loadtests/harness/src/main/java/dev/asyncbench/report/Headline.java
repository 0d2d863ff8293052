package dev.asyncbench.report;

import dev.asyncbench.analysis.Comparison;
import dev.asyncbench.analysis.Contrast;
import dev.asyncbench.analysis.FailedRequests;
import dev.asyncbench.analysis.Health;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The one sentence that opens the answer of a run with no goal. */
public final class Headline {
  /** Only for a question of this form is it known what a yes would mean. */
  private static final Pattern ASKS_IF_IT_KEEPS_UP =
      Pattern.compile("(?i)(?!.*(\\bnot\\b|n.t\\b|\\bor\\b))(does|can|will) .* keep up\\b.*\\?");

  private final Results results;
  private final Load load;
  private final Contrast contrast;

  private Headline(Results results, Contrast contrast) {
    this.results = results;
    this.contrast = contrast;
    load = results.experiment().load();
  }

  static String of(Results results, Contrast contrast) {
    var headline = new Headline(results, contrast);
    String sentence =
        "at %s, %s%s."
            .formatted(
                Words.level(headline.load, contrast.level()),
                headline.finding(),
                headline.atLowerLevels());
    return headline
        .yesOrNo()
        .map(word -> word + ": " + sentence)
        .orElse(Words.capitalised(sentence));
  }

  /** What follows "At 600 requests a second, ". */
  public static String finding(Results results, Contrast contrast) {
    return new Headline(results, contrast).finding();
  }

  private String finding() {
    String baseline = results.experiment().candidates().getFirst().name();
    String allCope = load.openLoop() || recoveries() ? "every service " + copes(1) + ", " : "";
    String and = allCope.isEmpty() ? "" : "and ";
    String but = allCope.isEmpty() ? "" : "but ";
    return switch (contrast.kind()) {
      case SPLIT -> gaveOut() + ", while " + coping();
      case NONE_COPES ->
          (contrast.totals().size() == 1 ? "" : "no service " + copes(1) + ": ") + gaveOut();
      case IN_DOUBT -> inDoubt();
      case ALONE -> coping() + median(contrast.totals().getFirst());
      case DIFFER -> allCope + but + difference(results, contrast);
      case SAME -> allCope + and + "none is clearly better for its clients, so keep " + baseline;
      case UNCLEAR ->
          allCope
              + and
              + "the run is too uncertain to show that one is better, so it gives no reason to leave "
              + baseline;
      case UNJUDGED -> allCope + but + "it takes three trials to tell whether one is better";
    };
  }

  /** For services that differ: in what, and what speaks the other way. */
  static String difference(Results results, Contrast contrast) {
    return worse(contrast.clearest().orElseThrow())
        + contrast.counterpoint(results).map(other -> ", though " + worse(other)).orElse("");
  }

  /** Such as "netty has a higher p99 than virtual (600 ms against 500 ms)". */
  private static String worse(Comparison clear) {
    return "%s has a %s %s than %s%s (%s against %s)"
        .formatted(
            clear.point().service(),
            ComparisonWords.verdict(clear),
            clear.figure().label(),
            clear.reference().service(),
            Words.onRoute(clear.point().route()),
            Words.valueOf(clear.point(), clear.figure()),
            Words.valueOf(clear.reference(), clear.figure()));
  }

  private String inDoubt() {
    List<String> known = contrast.namesThat(Health.State::known);
    List<String> unknown =
        results.experiment().services().stream()
            .map(Service::name)
            .filter(name -> !known.contains(name))
            .toList();
    return (known.isEmpty() ? "" : gaveOut() + coping() + ", and ")
        + "this run cannot tell whether %s %s"
            .formatted(Words.list(unknown), copes(unknown.size()));
  }

  private String coping() {
    List<String> names = contrast.namesThat(Health.State.COPES::equals);
    return names.isEmpty() ? "" : Words.list(names) + " " + copes(names.size());
  }

  private String copes(int services) {
    return recoveries()
        ? verb(services, "recover", "")
        : load.openLoop() ? verb(services, "keep", " up") : verb(services, "cope", "");
  }

  private boolean recoveries() {
    return !contrast.totals().isEmpty()
        && contrast.totals().stream()
            .allMatch(
                point ->
                    point.health().state() != Health.State.COPES || point.recovered().isPresent())
        && contrast.totals().stream().anyMatch(point -> point.recovered().isPresent());
  }

  private String gaveOut() {
    Map<Health.State, List<Point>> byState =
        contrast.that(Health.State::gaveOut).stream()
            .collect(
                Collectors.groupingBy(
                    point -> point.health().state(), TreeMap::new, Collectors.toList()));
    List<String> clauses = new ArrayList<>();
    byState.forEach(
        (state, points) ->
            clauses.add(
                Words.list(points.stream().map(Point::service).toList())
                    + " "
                    + what(state, points)));
    return Words.list(clauses);
  }

  private static String what(Health.State state, List<Point> points) {
    int count = points.size();
    return switch (state) {
      case OUT_OF_MEMORY -> verb(count, "run", " out of memory");
      case CRASHED -> count == 1 ? "crashes" : "crash";
      case STUCK -> verb(count, "get", " stuck");
      case NOT_RECOVERED ->
          (count == 1 ? "does not " : "do not ")
              + (points.stream().anyMatch(point -> point.trialsRecovered().orElseThrow() > 0)
                  ? "always "
                  : "")
              + "recover within the window";
      case FAILING ->
          count == 1
              ? "fails %s of its requests"
                  .formatted(Words.figure(points.getFirst(), Figure.FAILURE_SHARE))
              : "fail many of their requests";
      case OVERLOADED -> verb(count, "fall", " behind");
      case COPES, UNDECIDED, TROUBLE_ELSEWHERE, MEMORY_CLIMBS, INVALID ->
          throw new IllegalArgumentException(state + " is no way of giving out");
    };
  }

  private static String verb(int subjects, String stem, String rest) {
    return stem + (subjects == 1 ? "s" : "") + rest;
  }

  private static String median(Point point) {
    return point.series(Figure.P50).isEmpty() || FailedRequests.distort(point, Figure.P50)
        ? ""
        : ", with a median latency of " + Words.figure(point, Figure.P50);
  }

  /** The highest level below at which those that gave out all coped. */
  private String atLowerLevels() {
    List<String> names = contrast.namesThat(Health.State::gaveOut);
    return results.levels().reversed().stream()
        .filter(level -> !names.isEmpty() && level < contrast.level())
        .filter(level -> names.stream().allMatch(name -> copesAt(name, level)))
        .findFirst()
        .map(
            level ->
                "; %s still %s at %s"
                    .formatted(Words.list(names), copes(names.size()), Numbers.plain(level)))
        .orElse("");
  }

  private boolean copesAt(String service, double level) {
    return results
        .point(service, level)
        .map(point -> point.health().state())
        .equals(Optional.of(Health.State.COPES));
  }

  /** The question must name the baseline alone, and no level, since the sentence picks its own. */
  private Optional<String> yesOrNo() {
    Experiment experiment = results.experiment();
    String baseline = experiment.baseline().name();
    Predicate<String> named =
        word ->
            Pattern.compile("(?i)(?<![\\w-])" + Pattern.quote(word) + "(?![\\w-])")
                .matcher(experiment.question())
                .find();
    if (!ASKS_IF_IT_KEEPS_UP.matcher(experiment.question()).matches()
        || recoveries()
        || !load.openLoop()
        || !experiment.services().stream()
            .map(Service::name)
            .filter(named)
            .toList()
            .equals(List.of(baseline))
        || load.levels().stream().map(Numbers::plain).anyMatch(named)) {
      return Optional.empty();
    }
    if (contrast.namesThat(Health.State::gaveOut).contains(baseline)) {
      return Optional.of("No");
    }
    return Optional.of("Yes")
        .filter(_ -> load.levels().stream().allMatch(level -> copesAt(baseline, level)));
  }
}

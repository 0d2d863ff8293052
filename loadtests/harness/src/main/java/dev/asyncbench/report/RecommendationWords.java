package dev.asyncbench.report;

import dev.asyncbench.analysis.Change;
import dev.asyncbench.analysis.Lever;
import dev.asyncbench.analysis.Levers;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.analysis.Recommendation;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.Saving;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Pod;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.workload.ModelSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** What to run, and why, in words. */
public final class RecommendationWords {
  private final Results results;
  private final Experiment experiment;
  private final Recommendation found;
  private final List<String> meeting;

  public RecommendationWords(Results results, Recommendation found) {
    this.results = results;
    this.found = found;
    experiment = results.experiment();
    meeting = found.with(Outcome.HOLDS);
  }

  /** What to do, and who meets the goal. */
  public String lead() {
    String baseline = found.baseline();
    return switch (found.advice()) {
      case KEEP -> "Keep %s. %s".formatted(baseline, whoMeets());
      case SWITCH ->
          "Run %s%s. %s"
              .formatted(
                  found.choice().orElseThrow(),
                  setUp(experiment.service(found.choice().orElseThrow())),
                  whoMeets());
      case BASELINE_IN_DOUBT ->
          "%s Find out whether %s does too before you change anything."
              .formatted(whoMeets(), baseline);
      case ALL_MISS ->
          "No service%s meets the goal.%s"
              .formatted(ofYours(), YardstickWords.lead(results, found));
      case UNDECIDED ->
          "No service%s is shown to meet the goal, so this run recommends none."
              .formatted(ofYours());
    };
  }

  String goal() {
    return GoalWords.goal(experiment, found.goal())
        + (experiment.changesOverTime() ? " " + EventWords.whatHappens(experiment) : "");
  }

  /** Why the others miss, which is cheapest, and what would change that. */
  List<String> reasons() {
    List<String> sentences = new ArrayList<>();
    found.verdicts().stream()
        .filter(each -> each.outcome() != Outcome.HOLDS)
        .forEach(each -> sentences.add(GoalWords.why(results, each)));
    sentences.addAll(YardstickWords.gaps(results, found));
    if (meeting.size() > 1) {
      sentences.add(leastChange() + cost());
    }
    List<Lever> levers = Levers.of(results, found);
    if (!levers.isEmpty()) {
      sentences.add(
          "What would change this: "
              + levers.stream()
                  .map(lever -> LeverWords.of(experiment.load(), lever))
                  .collect(Collectors.joining(" ")));
    }
    return sentences;
  }

  private String ofYours() {
    return found.yardsticks().isEmpty() ? "" : " of yours";
  }

  private String whoMeets() {
    List<String> missing = found.with(Outcome.FAILS);
    if (meeting.size() == found.candidates().size()) {
      return meeting.size() == 1
          ? "It meets the goal."
          : "Every service%s meets the goal.".formatted(ofYours());
    }
    return "The goal is met by %s%s."
        .formatted(
            Words.list(meeting), missing.isEmpty() ? "" : ", and missed by " + Words.list(missing));
  }

  private static String setUp(Service service) {
    String threads =
        service
            .settings()
            .map(ModelSettings::threads)
            .map(count -> ", with " + Words.count(count, "thread"))
            .orElse("");
    return threads
        + (service.pod().limited() ? ", in a pod of " + PodWords.limits(service.pod()) : "");
  }

  private String cost() {
    String first = found.cheapest().getFirst();
    List<Saving> savings =
        found.savings().stream().filter(saving -> saving.service().equals(first)).toList();
    String baseline = found.baseline();
    String optional =
        found.choice().filter(choice -> !found.cheapest().contains(choice)).isPresent()
            ? " That is worth a change only if it lets you run smaller pods, or fewer."
            : "";
    if (found.cheapest().size() == 1) {
      return "%s is the cheapest that meets the goal: %s.%s"
          .formatted(first, savings(experiment, savings), optional);
    }
    return "Of %s, which meet the goal, none is clearly cheaper than another%s.%s%s"
        .formatted(
            Words.list(found.cheapest()),
            first.equals(baseline) ? ", and a tie is a reason to keep what you have" : "",
            savings.isEmpty()
                ? ""
                : " As for %s, %s.".formatted(first, savings(experiment, savings)),
            optional);
  }

  /** Empty unless that is what set the choice above another. */
  private String leastChange() {
    String choice =
        found.choice().filter(_ -> found.advice() == Recommendation.Advice.SWITCH).orElse(null);
    if (choice == null) {
      return "";
    }
    Change change = Change.to(experiment, choice);
    Pod pod = experiment.service(choice).pod();
    boolean decided =
        meeting.stream()
            .anyMatch(
                other ->
                    Change.to(experiment, other).compareTo(change) > 0
                        && !pod.smallerThan(experiment.service(other).pod()));
    return decided
        ? "%s is the least change from %s, as %s, and no other meets the goal in a smaller pod. "
            .formatted(
                choice,
                found.baseline(),
                change == Change.SETTINGS
                    ? "only its settings differ"
                    : "it keeps the style of code")
        : "";
  }

  /** Such as "it uses 0.6× the CPU per request of virtual (0.5 to 0.7×)". All are one service's. */
  static String savings(Experiment experiment, List<Saving> savings) {
    return savings.stream()
        .map(
            saving ->
                saving.byPod()
                    ? "it has %s, where %s has %s"
                        .formatted(
                            PodWords.limits(experiment.service(saving.service()).pod()),
                            saving.than(),
                            PodWords.limits(experiment.service(saving.than()).pod()))
                    : "it uses %s of %s%s"
                        .formatted(
                            Words.list(
                                saving.lower().stream()
                                    .map(
                                        cost ->
                                            Numbers.withInterval(Figure.Unit.RATIO, cost.ratio())
                                                + " the "
                                                + cost.figure().label())
                                    .toList()),
                            saving.than(),
                            saving.lower().size() > 1
                                ? ""
                                : ", and is not shown to differ in "
                                    + (saving.lower().getFirst().figure() == Figure.CPU
                                        ? "memory"
                                        : Figure.CPU.label())))
        .collect(Collectors.joining("; "));
  }
}

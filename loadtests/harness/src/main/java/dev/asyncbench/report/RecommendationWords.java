package dev.asyncbench.report;

import dev.asyncbench.analysis.Lever;
import dev.asyncbench.analysis.Levers;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.analysis.Recommendation;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.Saving;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.workload.ModelSettings;
import java.util.ArrayList;
import java.util.Comparator;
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
    String baseline = experiment.baseline().name();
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
      case ALL_MISS -> "No service meets the goal.";
      case UNDECIDED -> "No service is shown to meet the goal, so this run recommends none.";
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
    if (meeting.size() > 1) {
      sentences.add(cost() + smallerChange());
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

  private String whoMeets() {
    List<String> missing = found.with(Outcome.FAILS);
    if (meeting.size() == experiment.services().size()) {
      return meeting.size() == 1 ? "It meets the goal." : "Every service meets the goal.";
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
    String baseline = experiment.baseline().name();
    String optional =
        found.advice() == Recommendation.Advice.KEEP && !found.cheapest().contains(baseline)
            ? " That is worth a change only if it lets you run smaller pods, or fewer."
            : "";
    if (found.cheapest().size() == 1) {
      return "%s is the cheapest that meets the goal: %s.%s"
          .formatted(first, savings(experiment, savings), optional);
    }
    return "Of %s, which meet the goal, none is clearly cheaper than another%s.%s%s"
        .formatted(
            Words.list(found.cheapest()),
            first.equals(baseline)
                ? ", and a tie is a reason to keep what you have"
                : Recommendation.change(experiment, first)
                        < Recommendation.change(experiment, found.cheapest().get(1))
                    ? ", and %s is the least change from %s".formatted(first, baseline)
                    : ", so any of them will do",
            savings.isEmpty()
                ? ""
                : " As for %s, %s.".formatted(first, savings(experiment, savings)),
            optional);
  }

  /** The cheapest to run may be the dearest to write. */
  private String smallerChange() {
    int chosen = Recommendation.change(experiment, found.cheapest().getFirst());
    return meeting.stream()
        .filter(
            name ->
                found.advice() == Recommendation.Advice.SWITCH && !found.cheapest().contains(name))
        .filter(
            name ->
                Recommendation.change(experiment, name) > 0
                    && Recommendation.change(experiment, name) < chosen)
        .min(Comparator.comparingInt(name -> Recommendation.change(experiment, name)))
        .map(
            name ->
                " If the work of changing matters more, run %s, which keeps the %s of %s."
                    .formatted(
                        name,
                        Recommendation.change(experiment, name) == 1
                            ? "threading model"
                            : "style of code",
                        experiment.baseline().name()))
        .orElse("");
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

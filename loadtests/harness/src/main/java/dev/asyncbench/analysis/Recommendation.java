package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.ServiceGoal;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What to run, given a goal. It names only {@link Experiment#candidates}, the first of which is
 * what the user has.
 *
 * @param verdicts of every service, in the experiment's order
 * @param candidates the names of those that may be advised
 * @param choice the service to run; empty unless the advice is to keep or to switch
 * @param cheapest the candidates that meet the goal with none clearly cheaper, the least change
 *     first
 * @param savings between every two candidates that meet it
 */
public record Recommendation(
    ServiceGoal goal,
    Advice advice,
    List<GoalVerdict> verdicts,
    List<String> candidates,
    Optional<String> choice,
    List<String> cheapest,
    List<Saving> savings) {
  /** What the verdicts come to. */
  public enum Advice {
    /** The baseline meets the goal, and no other does so in a smaller pod. */
    KEEP,
    /** The baseline misses it, or another meets it in a smaller pod. */
    SWITCH,
    /** Another meets it, and the baseline may too. */
    BASELINE_IN_DOUBT,
    ALL_MISS,
    /** None is shown to meet it, and some may. */
    UNDECIDED;

    public String key() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** Empty for a run with no goal. */
  public static Optional<Recommendation> of(Results results) {
    return Optional.ofNullable(results.experiment().goal()).map(goal -> of(results, goal));
  }

  private static Recommendation of(Results results, ServiceGoal goal) {
    Experiment experiment = results.experiment();
    List<GoalVerdict> verdicts =
        experiment.services().stream()
            .map(service -> GoalVerdict.of(results, goal, service.name()))
            .toList();
    List<String> candidates = experiment.candidates().stream().map(Service::name).toList();
    List<GoalVerdict> judged =
        verdicts.stream().filter(each -> candidates.contains(each.service())).toList();
    List<Point> meeting =
        judged.stream()
            .filter(each -> each.outcome() == Outcome.HOLDS)
            .map(each -> each.total().orElseThrow())
            .sorted(Comparator.comparing(point -> Change.to(experiment, point.service())))
            .toList();
    List<Saving> savings =
        meeting.stream().flatMap(point -> Saving.among(results, point, meeting).stream()).toList();
    List<String> names = meeting.stream().map(Point::service).toList();
    Advice advice = advice(judged, savings);
    Optional<String> choice =
        switch (advice) {
          case KEEP -> Optional.of(candidates.getFirst());
          case SWITCH -> Optional.of(choose(experiment, names, savings));
          case BASELINE_IN_DOUBT, ALL_MISS, UNDECIDED -> Optional.empty();
        };
    return new Recommendation(
        goal, advice, verdicts, candidates, choice, unbeaten(names, savings), savings);
  }

  private static Advice advice(List<GoalVerdict> verdicts, List<Saving> savings) {
    GoalVerdict baseline = verdicts.getFirst();
    if (verdicts.stream().noneMatch(each -> each.outcome() == Outcome.HOLDS)) {
      return verdicts.stream().allMatch(each -> each.outcome() == Outcome.FAILS)
          ? Advice.ALL_MISS
          : Advice.UNDECIDED;
    }
    return switch (baseline.outcome()) {
      case HOLDS ->
          savings.stream()
                  .anyMatch(saving -> saving.byPod() && saving.than().equals(baseline.service()))
              ? Advice.SWITCH
              : Advice.KEEP;
      case FAILS -> Advice.SWITCH;
      case NOT_SHOWN -> Advice.BASELINE_IN_DOUBT;
    };
  }

  /**
   * The smallest pod, since that is what gets paid for; then the least change; and only then the
   * least use of CPU and memory. A baseline that meets the goal is left only for a smaller pod.
   */
  private static String choose(Experiment experiment, List<String> meeting, List<Saving> savings) {
    Service baseline = experiment.candidates().getFirst();
    List<String> smallest =
        unbeaten(
            meeting.stream()
                .filter(
                    name ->
                        !meeting.contains(baseline.name())
                            || experiment.service(name).pod().smallerThan(baseline.pod()))
                .toList(),
            savings.stream().filter(Saving::byPod).toList());
    Change least = Change.to(experiment, smallest.getFirst());
    return unbeaten(
            smallest.stream().filter(name -> Change.to(experiment, name) == least).toList(),
            savings)
        .getFirst();
  }

  /**
   * Those on which none of the others saves; all of them where each is beaten, on different
   * figures.
   */
  private static List<String> unbeaten(List<String> names, List<Saving> savings) {
    List<String> unbeaten =
        names.stream()
            .filter(
                name ->
                    savings.stream()
                        .noneMatch(
                            saving ->
                                saving.than().equals(name) && names.contains(saving.service())))
            .toList();
    return unbeaten.isEmpty() ? names : unbeaten;
  }

  public String baseline() {
    return candidates.getFirst();
  }

  /** The candidates with this outcome. */
  public List<String> with(Outcome outcome) {
    return verdicts.stream()
        .filter(each -> each.outcome() == outcome && candidates.contains(each.service()))
        .map(GoalVerdict::service)
        .toList();
  }

  /** The verdicts on the built-in models that stand beside a user's own service. */
  public List<GoalVerdict> yardsticks() {
    return verdicts.stream().filter(each -> !candidates.contains(each.service())).toList();
  }
}

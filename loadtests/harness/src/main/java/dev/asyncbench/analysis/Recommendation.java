package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ServiceGoal;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What to run, given a goal. The baseline is what the user has.
 *
 * @param verdicts in the experiment's order
 * @param cheapest those that meet the goal with none clearly cheaper, the least change from the
 *     baseline first
 * @param savings between every two that meet it
 */
public record Recommendation(
    ServiceGoal goal,
    Advice advice,
    List<GoalVerdict> verdicts,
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
    List<Point.Valid> meeting =
        verdicts.stream()
            .filter(each -> each.outcome() == Outcome.HOLDS)
            .map(each -> (Point.Valid) each.total().orElseThrow())
            .sorted(Comparator.comparingInt(point -> change(experiment, point.service())))
            .toList();
    List<Saving> savings =
        meeting.stream().flatMap(point -> Saving.among(results, point, meeting).stream()).toList();
    List<String> names = meeting.stream().map(Point::service).toList();
    List<String> unbeaten =
        names.stream()
            .filter(name -> savings.stream().noneMatch(saving -> saving.than().equals(name)))
            .toList();
    // Each can be beaten by another, on different figures.
    List<String> cheapest = unbeaten.isEmpty() ? names : unbeaten;
    return new Recommendation(goal, advice(verdicts, savings), verdicts, cheapest, savings);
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
   * How far a service is from the baseline: 0 for itself, 1 for other settings, 2 for the same
   * style of code, and 3 otherwise.
   */
  public static int change(Experiment experiment, String service) {
    Optional<Model> from = experiment.baseline().settings().map(ModelSettings::model);
    Optional<Model> to = experiment.service(service).settings().map(ModelSettings::model);
    if (service.equals(experiment.baseline().name())) {
      return 0;
    }
    if (from.isEmpty() || to.isEmpty()) {
      return 3;
    }
    return from.equals(to) ? 1 : from.get().interpreter() == to.get().interpreter() ? 2 : 3;
  }

  /** The service to run; empty unless the advice is to keep or to switch. */
  public Optional<String> choice() {
    return switch (advice) {
      case KEEP -> Optional.of(verdicts.getFirst().service());
      case SWITCH -> Optional.of(cheapest.getFirst());
      case BASELINE_IN_DOUBT, ALL_MISS, UNDECIDED -> Optional.empty();
    };
  }

  public List<String> with(Outcome outcome) {
    return verdicts.stream()
        .filter(each -> each.outcome() == outcome)
        .map(GoalVerdict::service)
        .toList();
  }
}

package dev.asyncbench.sweep;

import dev.asyncbench.analysis.Contrast;
import dev.asyncbench.analysis.Health;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.experiment.Sweep;
import dev.asyncbench.report.GoalWords;
import dev.asyncbench.report.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The answer of a sweep. Its first sentence is the lead. */
final class SweepWords {
  private static final int MOST_NAMED = 6;

  private SweepWords() {}

  static List<String> of(List<Sweep.Key> keys, List<Combination> all) {
    List<String> sentences = new ArrayList<>();
    if (all.stream().allMatch(each -> each.results().points().isEmpty())) {
      return List.of("No trial has ended, so there is no answer.");
    }
    if (all.stream().allMatch(each -> each.recommendation().isPresent())) {
      sentences.addAll(
          advice(
              Candidate.all(keys, all),
              !all.getFirst().recommendation().orElseThrow().yardsticks().isEmpty()));
      all.stream()
          .map(
              each ->
                  GoalWords.goal(
                      each.results().experiment(), each.recommendation().orElseThrow().goal()))
          .distinct()
          .limit(MOST_NAMED)
          .forEach(sentences::add);
    }
    sentences.add(whereItMatters(all));
    List<String> matters =
        all.stream()
            .filter(each -> each.contrast().kind().choiceMatters())
            .map(each -> "[" + each.label() + "]")
            .toList();
    if (!matters.isEmpty() && matters.size() < all.size()) {
      sentences.add("It matters with %s.".formatted(some(matters)));
    }
    againstTheory(all).ifPresent(sentences::add);
    long unfinished = all.stream().filter(each -> !each.results().complete()).count();
    if (unfinished > 0) {
      sentences.add(
          "The sweep is incomplete: %s of its %s combinations lack trials."
              .formatted(unfinished, all.size()));
    }
    long invalid = all.stream().filter(each -> !each.results().allValid()).count();
    if (invalid > 0) {
      sentences.add(
          "An invalid point, which feeds no comparison, is in %s. Their own reports say why."
              .formatted(Words.count(invalid, "combination")));
    }
    return sentences;
  }

  /** Costs differ from one combination to the next, so the choice is the baseline if it will do. */
  private static List<String> advice(List<Candidate> candidates, boolean besideModels) {
    Function<Outcome, List<String>> with =
        outcome ->
            candidates.stream()
                .filter(each -> each.outcome() == outcome)
                .map(Candidate::name)
                .toList();
    List<String> meeting = with.apply(Outcome.HOLDS);
    String baseline = candidates.getFirst().service();
    Optional<Candidate> kept =
        candidates.stream()
            .filter(each -> each.service().equals(baseline) && each.outcome() == Outcome.HOLDS)
            .findFirst();
    List<String> sentences = new ArrayList<>();
    if (meeting.isEmpty()) {
      sentences.add(
          "No service%s is shown to meet the goal in every combination."
              .formatted(besideModels ? " of yours" : ""));
    } else if (kept.isPresent()) {
      sentences.add(
          "Keep %s: it meets the goal in every combination%s."
              .formatted(
                  kept.get().name(), kept.get().settings().isEmpty() ? "" : " with that setting"));
      List<String> others =
          meeting.stream().filter(name -> !name.equals(kept.get().name())).toList();
      if (!others.isEmpty()) {
        sentences.add("It is also met throughout by %s.".formatted(some(others)));
      }
    } else {
      sentences.add(
          "Choose from those that are shown to meet the goal in every combination: %s."
              .formatted(some(meeting)));
    }
    if (!with.apply(Outcome.FAILS).isEmpty()) {
      sentences.add(
          "It is missed in at least one combination by %s."
              .formatted(some(with.apply(Outcome.FAILS))));
    }
    if (!with.apply(Outcome.NOT_SHOWN).isEmpty()) {
      sentences.add("There is no verdict on %s.".formatted(some(with.apply(Outcome.NOT_SHOWN))));
    }
    return sentences;
  }

  private static String whereItMatters(List<Combination> all) {
    Function<Predicate<Contrast.Kind>, Long> count =
        kind -> all.stream().filter(each -> kind.test(each.contrast().kind())).count();
    List<String> levels =
        all.stream()
            .map(each -> Words.level(each.results().experiment().load(), each.level()))
            .distinct()
            .toList();
    String at = levels.size() == 1 ? "At " + levels.getFirst() : "At each combination's own level";
    if (all.stream().allMatch(each -> each.results().experiment().services().size() == 1)) {
      return "%s, the service copes in %s of %s, and gives out in %s."
          .formatted(
              at,
              count.apply(Contrast.Kind.ALONE::equals),
              Words.count(all.size(), "combination"),
              count.apply(Contrast.Kind.NONE_COPES::equals));
    }
    long matters = count.apply(Contrast.Kind::choiceMatters);
    Map<String, Long> rest = new LinkedHashMap<>();
    rest.put("there is no clear difference in %s", count.apply(Contrast.Kind.SAME::equals));
    rest.put(
        "all cope, with no verdict on which is better, in %s",
        count.apply(kind -> kind == Contrast.Kind.UNCLEAR || kind == Contrast.Kind.UNJUDGED));
    rest.put("no service copes in %s", count.apply(Contrast.Kind.NONE_COPES::equals));
    rest.put(
        "the runs cannot tell in %s",
        all.size() - matters - rest.values().stream().mapToLong(Long::longValue).sum());
    return "%s, the choice of service is shown to matter in %s of %s%s."
        .formatted(
            at,
            matters == 0 ? "none" : matters,
            Words.count(all.size(), "combination"),
            rest.entrySet().stream()
                .filter(each -> each.getValue() > 0)
                .map(each -> "; " + each.getKey().formatted(each.getValue()))
                .collect(Collectors.joining()));
  }

  /** Only of steady loads, since a service can be past its ceiling in a surge and still recover. */
  private static Optional<String> againstTheory(List<Combination> all) {
    List<Combination> judged =
        all.stream()
            .filter(
                each ->
                    each.results().experiment().load().openLoop()
                        && !each.results().experiment().changesOverTime())
            .filter(
                each ->
                    each.contrast().that(Health.State::known).size()
                        == each.results().experiment().services().size())
            .filter(each -> each.pastTheirCeiling(each.level()).isPresent())
            .toList();
    List<String> differing =
        judged.stream()
            .filter(
                each ->
                    !each.pastTheirCeiling(each.level())
                        .orElseThrow()
                        .equals(each.contrast().namesThat(Health.State::gaveOut)))
            .map(each -> "[" + each.label() + "]")
            .toList();
    return judged.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Theory's ceilings foretold which services give out in %s of the %s that could be judged%s."
                .formatted(
                    judged.size() - differing.size(),
                    Words.count(judged.size(), "combination"),
                    differing.isEmpty() ? "" : ", and not in " + some(differing)));
  }

  private static String some(List<String> names) {
    return names.size() <= MOST_NAMED
        ? Words.list(names)
        : String.join(", ", names.subList(0, MOST_NAMED))
            + " and "
            + (names.size() - MOST_NAMED)
            + " more";
  }
}

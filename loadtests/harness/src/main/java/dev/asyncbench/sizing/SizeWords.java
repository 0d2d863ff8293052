package dev.asyncbench.sizing;

import dev.asyncbench.experiment.Figure;
import dev.asyncbench.report.Caveats;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.report.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The results of a sizing in plain sentences. */
record SizeWords(SizeTerms terms) {
  String title() {
    return "What is the least %s that holds %s within a p99 of %s?"
        .formatted(
            terms.key(),
            Numbers.of(Figure.Unit.RPS, terms.rate()),
            Numbers.duration(terms.goal().p99()));
  }

  /** What to set. */
  String advice(Size size) {
    String service = size.subject().service();
    return size.confirmed()
        .map(
            found ->
                "For %s, set %s to %s."
                    .formatted(service, terms.key(), size.setting().text(found.value())))
        .orElse(
            (size.next().isPresent()
                    ? "The search for %s was stopped before it confirmed a value."
                    : "No value is confirmed for %s.")
                .formatted(service));
  }

  String evidence(Size size) {
    List<String> sentences = new ArrayList<>();
    size.confirmed()
        .ifPresent(
            found ->
                sentences.add(
                    "With %s, %s held the goal for %s of random arrivals, which came to %s, with a p99 of %s."
                        .formatted(
                            size.setting().text(found.value()),
                            size.subject().service(),
                            Numbers.duration(window(found)),
                            Numbers.of(
                                Figure.Unit.RPS,
                                found
                                        .result()
                                        .point()
                                        .estimate(Figure.SCHEDULED)
                                        .orElseThrow()
                                        .value()
                                    * 1e3
                                    / window(found).toMillis()),
                            Words.figure(found.result().point(), Figure.P99))));
    size.notHeld()
        .ifPresent(
            lower ->
                sentences.add(
                    "With %s%s, %s (%s): %s."
                        .formatted(
                            size.setting().text(lower.value()),
                            size.confirmed().isEmpty() ? ", the most that was tried" : "",
                            lower.result().missedGoal()
                                ? "it did not hold"
                                : "it could not be judged",
                            lower.result().limit(),
                            lower.result().seen())));
    if (size.atMost()) {
      sentences.add(
          size.notHeld().isEmpty()
              ? "No lower value was tried."
              : "So a lower value may hold too.");
    }
    Long theory = size.subject().theory();
    if (theory != null) {
      sentences.add(
          "In theory, no value under %s can keep up.".formatted(size.setting().text(theory)));
    }
    return sentences.isEmpty() ? "No value has missed the goal yet." : String.join(" ", sentences);
  }

  List<String> caveats() {
    return List.of(
        "This is the least value, with no headroom: a higher rate, a slower backend or a rare burst will need more. Size for the worst that you expect."
            + (terms.scale() == Scale.MEMORY ? " " + Caveats.SHARED_FILE_PAGES : ""),
        "The rate was steady and the service warm. Any surge, curve or cold start of the experiment was left out.",
        "It rests on one confirmation, and has no interval. Probes stop once they are %s apart, or one step."
            .formatted(Numbers.percent(terms.scale().resolution())),
        "The search assumes that more never does harm. A value is known to hold only for as long as it was tried, which shows no slow leak.");
  }

  private static Duration window(Size.Attempt attempt) {
    return attempt.result().windows().getLast().level().window();
  }
}

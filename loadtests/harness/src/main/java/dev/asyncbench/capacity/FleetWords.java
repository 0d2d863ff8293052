package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.report.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** How many instances a peak needs, in words. */
final class FleetWords {
  private FleetWords() {}

  static List<String> of(Peak peak, List<Fleet> fleets) {
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "For a peak of %s, with %s of each instance's capacity kept free: %s."
            .formatted(
                Numbers.of(Figure.Unit.RPS, peak.rate()),
                Numbers.percent(peak.headroom()),
                fleets.stream().map(FleetWords::needs).collect(Collectors.joining("; "))));
    if (fleets.size() > 1 && fleets.getFirst().instances().isPresent()) {
      String baseline = fleets.getFirst().service();
      List<String> fewer =
          fleets.stream()
              .filter(each -> each.fewerThan(fleets.getFirst()))
              .map(Fleet::service)
              .toList();
      sentences.add(
          fewer.isEmpty()
              ? "No service is shown to need fewer instances than %s, so the count is no reason to change."
                  .formatted(baseline)
              : "%s %s clearly fewer instances than %s."
                  .formatted(Words.list(fewer), fewer.size() == 1 ? "needs" : "need", baseline));
    }
    if (fleets.stream().map(each -> each.capacity().service().pod().limits()).distinct().count()
        > 1) {
      sentences.add(
          "The services' pods differ in size, so an instance of one may cost more than an instance of another. The counts do not allow for that.");
    }
    return sentences;
  }

  private static String needs(Fleet fleet) {
    Estimate instances = fleet.instances().orElse(null);
    if (instances == null) {
      return fleet.service()
          + fleet
              .sharedCeiling()
              .map(
                  ceiling ->
                      " cannot reach it with any number of instances, since the backend that they share allows %s (%s)"
                          .formatted(
                              Numbers.of(Figure.Unit.RPS, ceiling.rate()), ceiling.explanation()))
              .orElse(
                  fleet.capacity().rate().isPresent()
                      ? " has no count, since the backend gave out first, and more instances would share it"
                      : " has no count, since it has no capacity");
    }
    String bound = instances.bound() == Bound.UPPER && instances.value() > 1 ? "at most " : "";
    return "%s needs %s%s%s%s%s"
        .formatted(
            fleet.service(),
            bound,
            Words.count(Math.round(instances.value()), "instance"),
            interval(instances),
            fleet
                .cost()
                .map(cost -> ", at a cost of " + bound + number(cost.value()) + interval(cost))
                .orElse(""),
            fleet.capacity().confirmed() ? "" : ", by a capacity that is not confirmed");
  }

  private static String interval(Estimate estimate) {
    if (estimate.interval() == null
        || (estimate.atMost() == estimate.value()
            && (estimate.bound() == Bound.UPPER || estimate.atLeast() == estimate.value()))) {
      return "";
    }
    return estimate.bound() == Bound.UPPER
        ? " (interval up to %s)".formatted(number(estimate.atMost()))
        : " (%s to %s)".formatted(number(estimate.atLeast()), number(estimate.atMost()));
  }

  private static String number(double value) {
    return Numbers.stored(value).toPlainString();
  }
}

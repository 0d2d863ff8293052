package dev.asyncbench.capacity;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.report.Csv;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.report.ResultsJson;
import dev.asyncbench.role.Json;
import dev.asyncbench.store.LevelData;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The results of a search for programs to read. */
final class CapacityFiles {
  private static final List<Figure> THERE =
      Stream.concat(Capacity.COSTS.stream(), Stream.of(Figure.P99)).toList();

  private CapacityFiles() {}

  static String csv(Capacities results) {
    List<String> header =
        new ArrayList<>(
            List.of(
                "service",
                "capacity_rps",
                "limited_by",
                "capacity_low_rps",
                "capacity_high_rps",
                "at_least",
                "repeats"));
    THERE.forEach(figure -> header.add(figure.column()));
    header.add("upper_bounds");
    header.addAll(
        List.of(
            "confirmed",
            "instances",
            "instances_low",
            "instances_high",
            "cost",
            "cost_low",
            "cost_high",
            "headroom"));
    List<List<?>> rows = new ArrayList<>(List.of(header));
    results.services().forEach(capacity -> rows.add(row(results, capacity)));
    return Csv.of(rows);
  }

  private static List<Object> row(Capacities results, Capacity capacity) {
    Optional<Estimate> rate = capacity.rate();
    List<Object> row = new ArrayList<>();
    row.add(capacity.service().name());
    row.add(capacity.holdsNothing() ? 0 : number(rate.map(Estimate::value)));
    row.add(capacity.limit().map(Limit::key).orElse(""));
    row.add(number(rate.map(Estimate::atLeast)));
    row.add(number(rate.map(Estimate::atMost).or(() -> tooHigh(capacity))));
    row.add(capacity.atLeast());
    row.add(capacity.found().counted().size());
    THERE.forEach(figure -> row.add(number(capacity.there(figure).map(Estimate::value))));
    row.add(
        THERE.stream()
            .filter(
                figure ->
                    capacity.there(figure).filter(each -> each.bound() == Bound.UPPER).isPresent())
            .map(Figure::column)
            .collect(Collectors.joining(" ")));
    row.add(capacity.confirmed());
    Optional<Fleet> fleet = results.fleet(capacity);
    for (Optional<Estimate> figure :
        List.of(fleet.flatMap(Fleet::instances), fleet.flatMap(Fleet::cost))) {
      row.add(number(figure.map(Estimate::value)));
      row.add(number(figure.map(Estimate::atLeast)));
      row.add(number(figure.map(Estimate::atMost)));
    }
    row.add(number(results.peak().map(Peak::headroom)));
    return row;
  }

  /** A backend that gave out says nothing of what the service could hold. */
  private static Optional<Double> tooHigh(Capacity capacity) {
    return capacity
        .refuted()
        .filter(probe -> requireNonNull(probe.limit()).source() == Limit.Source.SERVICE)
        .map(Probe::rate);
  }

  private static Object number(Optional<Double> value) {
    return value.filter(Double::isFinite).<Object>map(Numbers::stored).orElse("");
  }

  static String json(Capacities results) {
    ObjectNode root = Json.MAPPER.createObjectNode();
    root.put("format", Results.FORMAT)
        .put("kind", "capacity")
        .put("name", results.run().experiment().name())
        .put("complete", results.complete());
    root.putObject("goal")
        .put("p99_ms", Numbers.stored(results.goal().p99Millis()))
        .put("max_failure_share", Numbers.stored(results.goal().maxFailures()));
    CapacityWords.of(results).forEach(root.putArray("answer")::add);
    ArrayNode services = root.putArray("services");
    for (Capacity capacity : results.services()) {
      ObjectNode node = services.addObject();
      service(node, capacity);
      Optional<Fleet> fleet = results.fleet(capacity);
      fleet
          .flatMap(Fleet::instances)
          .ifPresent(each -> ResultsJson.estimate(node.putObject("instances"), each));
      fleet
          .flatMap(Fleet::cost)
          .ifPresent(each -> ResultsJson.estimate(node.putObject("cost"), each));
    }
    results
        .peak()
        .ifPresent(
            peak ->
                root.putObject("peak")
                    .put("rate_rps", Numbers.stored(peak.rate()))
                    .put("headroom", peak.headroom())
                    .put("instance_cost", peak.instanceCost()));
    return ResultsJson.text(root);
  }

  private static void service(ObjectNode node, Capacity capacity) {
    node.put("service", capacity.service().name());
    capacity.rate().ifPresent(rate -> ResultsJson.estimate(node.putObject("capacity_rps"), rate));
    node.put("at_least", capacity.atLeast())
        .put("holds_nothing", capacity.holdsNothing())
        .put("confirmed", capacity.confirmed());
    capacity.limit().ifPresent(limit -> limit(node, limit));
    for (Figure figure : THERE) {
      capacity
          .there(figure)
          .ifPresent(value -> ResultsJson.estimate(node.putObject(figure.column()), value));
    }
    ArrayNode repeats = node.putArray("repeats");
    for (Bracket bracket : capacity.found().repeats()) {
      ObjectNode repeat = repeats.addObject();
      bracket.held().ifPresent(held -> repeat.put("held_rps", Numbers.stored(held.rate())));
      limit(repeat, capacity.found().limitOf(bracket));
      ArrayNode probes = repeat.putArray("probes");
      bracket.probes().forEach(probe -> probe(probes.addObject(), probe));
    }
    ArrayNode windows = node.putArray("confirmation");
    capacity.confirmation().stream()
        .flatMap(confirmation -> confirmation.tries().probes().stream())
        .forEach(probe -> probe(windows.addObject(), probe));
  }

  private static void probe(ObjectNode node, Probe probe) {
    LevelData level = probe.observation().level();
    node.put("rate_rps", Numbers.stored(probe.rate()))
        .put("window_s", Numbers.stored(level.window().toNanos() / 1e9))
        .put("scheduled", level.client().total().scheduled())
        .put("valid", probe.valid())
        .put("held", probe.held());
    Optional.ofNullable(probe.limit()).ifPresent(limit -> limit(node, limit));
    for (Figure figure : List.of(Figure.THROUGHPUT, Figure.P99, Figure.FAILURE_SHARE)) {
      probe
          .point()
          .estimate(figure)
          .ifPresent(value -> ResultsJson.estimate(node.putObject(figure.column()), value));
    }
  }

  private static void limit(ObjectNode node, Limit limit) {
    node.put("limited_by", limit.key()).put("seen", limit.seen());
  }
}

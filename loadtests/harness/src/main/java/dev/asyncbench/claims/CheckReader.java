package dev.asyncbench.claims;

import dev.asyncbench.experiment.Durations;
import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.ExpectationReader;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Node;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the items of a claim's criterion, control and figures beside. Mistakes go to the file. */
final class CheckReader {
  private static final String EXAMPLE = "{ metric: p99, of: netty, over: pool, below: 0.9 }";

  private final Subject subject;

  CheckReader(Subject subject) {
    this.subject = subject;
  }

  /** A list that the claim must have, and whose items must have bounds. */
  List<Check> judged(Node claim, String key) {
    Node list = claim.required(key, "[{ says: Async is quicker., check: " + EXAMPLE + " }]");
    if (list.isList() && list.items().isEmpty()) {
      list.mistake("the list is empty, so nothing could fail. Add a check.");
    }
    return list.items().stream().flatMap(item -> read(item, true).stream()).toList();
  }

  List<Check> unjudged(Node list) {
    return list.items().stream().flatMap(item -> read(item, false).stream()).toList();
  }

  Optional<Metric> metric(Node node) {
    if (subject instanceof Subject.Probe) {
      return ClaimReader.identifier(node).map(Metric.OfProbe::new);
    }
    if (!(subject instanceof Subject.UnderLoad(Experiment experiment))) {
      return node.choice(List.<Metric>of(Metric.OfOperation.values()), Metric::key);
    }
    Optional<Figure> figure = node.choice(List.of(Figure.values()), Figure::key);
    if (figure.equals(Optional.of(Figure.SLOW_SHARE)) && experiment.load().slow() == null) {
      node.mistake("no reply counts as slow until load.slow is set. Add it, as in slow: 500ms.");
    }
    figure.ifPresent(known -> ExpectationReader.requireMeasurable(node, known, experiment));
    return figure.map(Metric.OfService::new);
  }

  private Optional<Check> read(Node item, boolean judged) {
    item.allow("says", "check");
    String says = ClaimReader.line(item.required("says", "Async is quicker."));
    Node node =
        item.required("check", EXAMPLE)
            .allow(
                "metric", "of", "at", "route", "over", "minus", "above", "below", "max_failures");
    Optional<Metric> metric = metric(node.required("metric", "p99"));
    Optional<Arm> arm = arm(node, node.required("of", "netty"), null);
    if (metric.isEmpty() || arm.isEmpty()) {
      return Optional.empty();
    }
    Check.Relation relation = relation(node);
    Node otherNode = node.get(relation == Check.Relation.OVER ? "over" : "minus");
    Arm other = otherNode.isPresent() ? other(otherNode, arm.get()) : null;
    Double above = bound(node.get("above"), metric.get(), relation);
    Double below = bound(node.get("below"), metric.get(), relation);
    boolean bounded = node.mentions("above") || node.mentions("below");
    if (judged && !bounded) {
      node.mistake("without a bound this cannot fail. Add 'above', 'below' or both.");
    } else if (bounded && !judged) {
      node.mistake("figures under 'beside' are not judged. Drop the bound, or move the check.");
    } else if (above != null && below != null && above >= below) {
      node.mistake("these bounds leave no room. Make 'above' the lower one.");
    }
    double maxFailures = node.get("max_failures").share().orElse(Expectation.DEFAULT_MAX_FAILURES);
    var check =
        new Check(says, metric.get(), arm.get(), relation, other, above, below, maxFailures);
    requireRoutes(node, check);
    return Optional.of(check);
  }

  private static Check.Relation relation(Node node) {
    if (node.get("over").isPresent()) {
      node.get("minus").refuse("a check is a ratio or a difference. Keep 'over' or 'minus'.");
      return Check.Relation.OVER;
    }
    return node.get("minus").isPresent() ? Check.Relation.MINUS : Check.Relation.ALONE;
  }

  /**
   * A bare name, or whichever of {@code of}, {@code at} and {@code route} differ from the first.
   */
  private @Nullable Arm other(Node node, Arm first) {
    Optional<Arm> other =
        node.isMapping()
            ? arm(node.allow("of", "at", "route"), node.get("of"), first)
            : name(node).map(name -> new Arm(name, first.level(), first.route()));
    if (other.equals(Optional.of(first))) {
      node.mistake("this sets a figure against itself. Name another service, level or route.");
    }
    return other.orElse(null);
  }

  private Optional<Arm> arm(Node node, Node of, @Nullable Arm first) {
    Optional<String> name = first == null || of.isPresent() ? name(of) : Optional.of(first.name());
    Double level = first == null || node.mentions("at") ? level(node) : first.level();
    String route = node.get("route").text().orElse(first == null ? Route.ALL : first.route());
    return name.map(known -> new Arm(known, level, route));
  }

  private Optional<String> name(Node node) {
    return node.oneOf(subject instanceof Subject.UnderLoad ? "service" : "method", subject.names());
  }

  private @Nullable Double level(Node check) {
    List<Double> levels = subject.levels();
    Node at = check.get("at");
    String choices = levels.stream().map(Numbers::plain).collect(Collectors.joining(", "));
    if (!at.isPresent()) {
      if (levels.size() > 1 && check.isMapping()) {
        check.mistake("there are several levels. Add 'at' with one of: " + choices + ".");
      }
      return levels.isEmpty() ? null : levels.getFirst();
    }
    Double level = at.number().orElse(null);
    if (level != null && !levels.contains(level)) {
      at.mistake(
          levels.isEmpty()
              ? "there are no levels to choose from. Remove 'at'."
              : "no level has this value. Use one of: " + choices + ".");
    }
    return level;
  }

  private void requireRoutes(Node node, Check check) {
    for (Arm arm : check.arms()) {
      List<String> routes = new ArrayList<>(List.of(Route.ALL));
      if (subject instanceof Subject.UnderLoad(Experiment experiment)) {
        experiment.service(arm.name()).routes().forEach(route -> routes.add(route.name()));
      }
      if (!routes.contains(arm.route())) {
        node.mistake(
            "'%s' does not have that route. Use one of: %s."
                .formatted(arm.name(), String.join(", ", routes)));
      }
    }
  }

  /** A difference may be bounded by a negative amount, written with a minus sign before it. */
  private static @Nullable Double bound(Node node, Metric metric, Check.Relation relation) {
    if (relation == Check.Relation.OVER) {
      return ExpectationReader.bound(node, Figure.Unit.RATIO).orElse(null);
    }
    boolean negative = node.text().filter(text -> text.strip().startsWith("-")).isPresent();
    if (negative && relation == Check.Relation.ALONE) {
      node.mistake("only a difference can be negative. Give a bound of 0 or more.");
      return null;
    }
    if (!(metric instanceof Metric.OfService(Figure figure))) {
      return node.number().orElse(null);
    }
    if (!negative) {
      return ExpectationReader.bound(node, figure.unit()).orElse(null);
    }
    Optional<Duration> unit = figure.unit().asDuration();
    return (unit.isPresent()
            ? node.parsed(
                text ->
                    Durations.parse(text.strip().substring(1)).toNanos()
                        / (double) -unit.get().toNanos())
            : node.number())
        .orElse(null);
  }
}

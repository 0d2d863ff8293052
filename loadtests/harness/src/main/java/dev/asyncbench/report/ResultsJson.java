package dev.asyncbench.report;

import dev.asyncbench.analysis.Attempt;
import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Comparison;
import dev.asyncbench.analysis.Decision;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.FailedRequests;
import dev.asyncbench.analysis.GoalVerdict;
import dev.asyncbench.analysis.Measurement;
import dev.asyncbench.analysis.Narrowing;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Recommendation;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.Series;
import dev.asyncbench.analysis.Unchecked;
import dev.asyncbench.analysis.Yardstick;
import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.ServiceGoal;
import dev.asyncbench.role.Json;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.NoiseFloor;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.Bottleneck;
import dev.asyncbench.validity.FloorCheck;
import dev.asyncbench.validity.Problem;
import dev.asyncbench.validity.Stability;
import java.time.Duration;
import java.util.List;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** {@code results.json}. Its layout is spelt out here, so that no renamed record can change it. */
public final class ResultsJson {
  private ResultsJson() {}

  public static String render(Results results) {
    ObjectNode root = Json.MAPPER.createObjectNode();
    Experiment experiment = results.experiment();
    root.put("format", Results.FORMAT)
        .put("name", experiment.name())
        .put("question", experiment.question())
        .put("baseline", experiment.baseline().name())
        .put("load_unit", experiment.load().unit().key())
        .put("quick", results.run().environment().quick())
        .put("complete", results.complete())
        .put("all_valid", results.allValid())
        .put("expectations_hold", results.expectationsHold())
        .put("practical_margin", Yardstick.PRACTICAL_MARGIN);
    NoiseFloor floor = results.run().noiseFloor();
    if (floor != null) {
      root.putObject("noise_floor")
          .put("rate", Numbers.stored(floor.rate()))
          .put("p50_ms", Numbers.stored(floor.errorMillisAt(50)))
          .put("p99_ms", Numbers.stored(floor.errorMillisAt(99)))
          .put("used", FloorCheck.sound(floor));
    }
    Narrowing.of(results).ifPresent(each -> precision(root.putObject("precision"), each));
    Answer answer = Answer.of(results);
    answer.sentences().forEach(root.putArray("answer")::add);
    answer
        .recommendation()
        .ifPresent(found -> recommendation(root.putObject("recommendation"), found));
    Caveats.of(results.run()).forEach(root.putArray("caveats")::add);
    checksNotMade(root, Unchecked.of(results));
    ArrayNode expectations = root.putArray("expectations");
    results
        .decisions()
        .forEach(each -> decision(expectations.addObject(), experiment.load(), each));
    ArrayNode points = root.putArray("points");
    results.points().forEach(each -> point(points.addObject(), each));
    ArrayNode comparisons = root.putArray("comparisons");
    results
        .comparisons()
        .forEach(each -> comparison(comparisons.addObject(), experiment.load(), each));
    ArrayNode rivals = root.putArray("candidate_comparisons");
    RivalWords.comparisons(results)
        .forEach(each -> comparison(rivals.addObject(), experiment.load(), each));
    ArrayNode trials = root.putArray("trials");
    results.attempts().forEach(each -> attempt(trials.addObject(), each));
    return text(root);
  }

  /** Indented, with the same line ends on every system. */
  public static String text(JsonNode root) {
    var layout = new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n"));
    return Json.MAPPER
            .writer()
            .with(layout)
            .with(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
            .writeValueAsString(root)
        + "\n";
  }

  /** Adds the value, and each end of the interval that means something. */
  public static ObjectNode estimate(ObjectNode node, Estimate estimate) {
    node.put("value", Numbers.stored(estimate.value()));
    if (Double.isFinite(estimate.atLeast())) {
      node.put("low", Numbers.stored(estimate.atLeast()));
    }
    if (Double.isFinite(estimate.atMost())) {
      node.put("high", Numbers.stored(estimate.atMost()));
    }
    return estimate.bound() == Bound.NONE ? node : node.put("bound", estimate.bound().key());
  }

  public static void checksNotMade(ObjectNode parent, List<Unchecked> checks) {
    ArrayNode array = parent.putArray("checks_not_made");
    for (Unchecked each : checks) {
      ObjectNode node =
          array.addObject().put("check", each.check().check()).put("why", each.check().why());
      each.services().forEach(node.putArray("services")::add);
    }
  }

  public static void recommendation(ObjectNode node, Recommendation found) {
    ServiceGoal goal = found.goal();
    Duration recovery = goal.recovery();
    node.putObject("goal")
        .put("at", Numbers.stored(goal.at()))
        .put("p99_ms", Numbers.stored(goal.p99Millis()))
        .put("route", goal.route())
        .put("max_failure_share", Numbers.stored(goal.maxFailures()))
        .put("recovery_s", recovery == null ? null : Numbers.stored(recovery.toNanos() / 1e9));
    node.put("advice", found.advice().key()).put("choice", found.choice().orElse(null));
    found.cheapest().forEach(node.putArray("cheapest")::add);
    ArrayNode verdicts = node.putArray("verdicts");
    for (GoalVerdict verdict : found.verdicts()) {
      ObjectNode each =
          verdicts
              .addObject()
              .put("service", verdict.service())
              .put("outcome", verdict.outcome().key())
              .put("reason", verdict.reason().key());
      verdict
          .total()
          .ifPresent(
              _ -> each.put("failure_share", Numbers.stored(verdict.figures().failureShare())));
      verdict.figures().p99().ifPresent(p99 -> estimate(each.putObject("p99_ms"), p99));
    }
  }

  private static void comparison(ObjectNode node, Load load, Comparison comparison) {
    place(node, comparison.point())
        .put("over", comparison.reference().service())
        .put("metric", comparison.figure().key())
        .put("difference", comparison.difference().key())
        .put("verdict", ComparisonWords.verdict(comparison));
    Bound fromLoad = ComparisonWords.boundFromLoad(load, comparison);
    if (fromLoad != Bound.NONE) {
      node.put("bound_from_load", fromLoad.key());
    }
    estimate(node.putObject("ratio"), comparison.ratio());
  }

  private static void decision(ObjectNode node, Load load, Decision decision) {
    Expectation expectation = decision.expectation();
    node.put("text", DecisionWords.expected(load, decision))
        .put("metric", expectation.metric().key())
        .put("of", expectation.of())
        .put("over", expectation.over())
        .put("at", Numbers.stored(decision.load()))
        .put("route", expectation.route())
        .put("above", expectation.above())
        .put("below", expectation.below())
        .put("outcome", decision.outcome().key())
        .put("reason", decision.reason().key());
    if (decision.estimate() != null) {
      estimate(node.putObject("estimate"), decision.estimate());
    }
  }

  private static void point(ObjectNode node, Point point) {
    Measurement measurement = point.measurement();
    place(node, point).put("valid", point.valid());
    ArrayNode problems = node.putArray("problems");
    point.problems().forEach(problem -> problem(problems.addObject(), problem));
    node.put("health", point.health().state().key())
        .put("overloaded", point.health().overloaded())
        .put("bottleneck", measurement.bottleneck().map(Bottleneck::key).orElse(null))
        .put("trials", point.trials())
        .put("trials_overloaded", point.health().overloads())
        .put("trials_stuck", measurement.endings(LevelData.Ending.STUCK))
        .put("trials_crashed", point.health().crashes())
        .put("trials_out_of_memory", point.health().outOfMemory().size())
        .put("undecided", point.health().undecided())
        .put("trials_undecided", point.health().trials(Stability.UNDECIDED))
        .put("resent", FailedRequests.resent(point).orElse(null))
        .put("client_retries", FailedRequests.clientRetries(point))
        .put("recovered", point.recovered().orElse(null))
        .put("trials_recovered", point.trialsRecovered().orElse(null));
    ObjectNode failures = node.putObject("failures");
    measurement.failures().forEach((cause, count) -> failures.put(cause.key(), count));
    ObjectNode statuses = node.putObject("statuses");
    FailedRequests.statuses(point)
        .forEach((status, count) -> statuses.put(status.toString(), count));
    ArrayNode withheld = node.putArray("withheld");
    for (WithheldFigure each : WithheldFigure.of(point)) {
      problem(
          withheld.addObject().put("figure", each.figure().column()).put("trials", each.trials()),
          each.problem());
    }
    ObjectNode figures = node.putObject("figures");
    for (Series series : measurement.figures().values()) {
      ArrayNode trials =
          estimate(figures.putObject(series.figure().column()), series.estimate())
              .putArray("trials");
      series.values().forEach(value -> trials.add(Numbers.stored(value)));
    }
  }

  private static void attempt(ObjectNode node, Attempt attempt) {
    node.put("service", attempt.trial().service())
        .put("repeat", attempt.trial().repeat())
        .put("attempt", attempt.trial().attempt())
        .put("counted", attempt.counted());
    Trial.Warmup warmup = attempt.trial().warmup();
    node.putObject("warmup")
        .put("requests", warmup.requests())
        .put("ok", warmup.ok())
        .put("settled", warmup.settled());
    ArrayNode problems = node.putArray("problems");
    for (Observation level : attempt.levels()) {
      for (Problem problem : level.assessment().problems()) {
        problem(problems.addObject().put("load", Numbers.stored(level.level().load())), problem);
      }
    }
    for (Observation level : attempt.replaced()) {
      ArrayNode reasons =
          node.withArray("replaced")
              .addObject()
              .put("load", Numbers.stored(level.level().load()))
              .putArray("problems");
      level.assessment().reasonsForAnotherTry().forEach(each -> problem(reasons.addObject(), each));
    }
  }

  private static void precision(ObjectNode node, Narrowing narrowing) {
    node.put("of", narrowing.wanted().of().key())
        .put("within", narrowing.wanted().within())
        .put("repeats", narrowing.repeats())
        .put("reached", narrowing.reached());
    narrowing.widest().stream()
        .filter(Double::isFinite)
        .forEach(widest -> node.put("widest", Numbers.stored(widest)));
  }

  static ObjectNode place(ObjectNode node, Point point) {
    return node.put("service", point.service())
        .put("load", Numbers.stored(point.load()))
        .put("route", point.route());
  }

  private static void problem(ObjectNode node, Problem problem) {
    node.put("kind", problem.kind().key())
        .put("seen", problem.seen())
        .put("cause", problem.cause())
        .put("fix", problem.fix());
  }
}

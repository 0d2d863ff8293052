package dev.asyncbench.claims;

import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Judge;
import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.role.Json;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.RuntimeKind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * The results of a benchmark, from each repeat's JSON, which has JMH's form on .NET too. Iterations
 * of one process share its compiled code and are not independent, so each fork counts as a single
 * value.
 */
final class Forks implements Measurements {
  private static final Pattern FILE = Pattern.compile("fork-\\d+\\.json");
  static final String ALLOCATION = "gc.alloc.rate.norm";

  /** JMH's own allocations add a fraction of a byte to each operation. */
  private static final double BYTE_RESOLUTION = 0.5;

  private final Subject.Benchmark benchmark;
  private final List<JsonNode> repeats;

  private final Map<String, String> facts;

  private Forks(Subject.Benchmark benchmark, List<JsonNode> repeats, Map<String, String> facts) {
    this.facts = facts;
    this.benchmark = benchmark;
    this.repeats = repeats;
  }

  static Path file(Path directory, int repeat) {
    return directory.resolve("fork-" + repeat + ".json");
  }

  static Forks read(Subject.Benchmark benchmark, Path directory) {
    return new Forks(benchmark, repeatsIn(directory), BenchmarkFacts.read(directory));
  }

  static List<JsonNode> repeatsIn(Path directory) {
    try (Stream<Path> files = Files.list(directory)) {
      return files
          .filter(file -> FILE.matcher(String.valueOf(file.getFileName())).matches())
          .sorted()
          .map(Forks::parse)
          .toList();
    } catch (IOException failure) {
      throw new UncheckedIOException("Cannot list " + directory, failure);
    }
  }

  @Override
  public Finding judge(Check check) {
    List<Double> values = new ArrayList<>();
    for (JsonNode repeat : repeats) {
      double first = score(repeat, check.arm(), check.metric());
      double second = score(repeat, check.arms().getLast(), check.metric());
      values.add(
          switch (check.relation()) {
            case ALONE -> first;
            case OVER -> second > resolution(check.metric()) ? first / second : Double.NaN;
            case MINUS -> first - second;
          });
    }
    Estimate estimate = estimate(values, check.metric(), check.relation()).orElse(null);
    return Finding.of(check, Judge.estimate(estimate, check.bounds()));
  }

  @Override
  public List<Reading> readings(Claim claim) {
    List<Arm> arms = new ArrayList<>();
    if (benchmark.levels().isEmpty()) {
      benchmark.names().forEach(name -> arms.add(new Arm(name, null, Route.ALL)));
    }
    for (double level : benchmark.levels()) {
      benchmark.names().forEach(name -> arms.add(new Arm(name, level, Route.ALL)));
    }
    List<Reading> readings = new ArrayList<>();
    for (Arm arm : arms) {
      List<Double> values = repeats.stream().map(each -> score(each, arm, claim.chart())).toList();
      estimate(values, claim.chart(), Check.Relation.ALONE)
          .ifPresent(estimate -> readings.add(new Reading(arm, estimate, true, "")));
    }
    return readings;
  }

  @Override
  public boolean complete() {
    return repeats.size() >= benchmark.repeats();
  }

  @Override
  public Map<String, String> facts() {
    if (repeats.isEmpty() || benchmark.runtime() != RuntimeKind.JVM) {
      return facts;
    }
    JsonNode result = repeats.getFirst().path(0);
    Map<String, String> all = new TreeMap<>(facts);
    all.put(
        "JMH",
        "%s on %s %s"
            .formatted(
                result.path("jmhVersion").asString(""),
                result.path("vmName").asString(""),
                result.path("vmVersion").asString("")));
    return all;
  }

  private static Optional<Estimate> estimate(
      List<Double> scores, Metric metric, Check.Relation relation) {
    List<Double> values = scores.stream().filter(Double::isFinite).toList();
    if (values.isEmpty()) {
      return Optional.empty();
    }
    if (relation == Check.Relation.MINUS) {
      return Optional.of(Estimate.mean(values, resolution(metric)));
    }
    return Optional.of(
        relation == Check.Relation.ALONE && metric == Metric.OfOperation.ALLOCATION
            ? Estimate.mean(values, BYTE_RESOLUTION).map(bytes -> Math.max(0, bytes))
            : Estimate.of(values));
  }

  private static double resolution(Metric metric) {
    return metric == Metric.OfOperation.ALLOCATION ? BYTE_RESOLUTION : 0;
  }

  /** NaN if this repeat has no such score. */
  private double score(JsonNode repeat, Arm arm, Metric metric) {
    for (JsonNode result : repeat) {
      if (result.path("benchmark").asString("").endsWith("." + arm.name()) && isAt(result, arm)) {
        JsonNode measured =
            metric == Metric.OfOperation.TIME
                ? result.path("primaryMetric")
                : result.path("secondaryMetrics").path(ALLOCATION);
        return measured.path("score").asDouble(Double.NaN);
      }
    }
    return Double.NaN;
  }

  private boolean isAt(JsonNode result, Arm arm) {
    String parameter = benchmark.parameter();
    Double level = arm.level();
    JsonNode parameters = result.path("params");
    return (parameter == null || level == null)
        ? parameters.isEmpty()
        : parameters.path(parameter).asString("").equals(Numbers.plain(level));
  }

  static JsonNode parse(Path file) {
    try {
      return Json.MAPPER.readTree(file);
    } catch (JacksonException _) {
      throw new BadInput(
          file + ": this is not the JSON that was stored. Restore it, or check the claim again.");
    }
  }
}

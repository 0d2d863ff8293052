package dev.asyncbench.sweep;

import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Sweep;
import dev.asyncbench.report.Csv;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.report.Page;
import dev.asyncbench.report.Report;
import dev.asyncbench.report.ResultsJson;
import dev.asyncbench.report.RunPage;
import dev.asyncbench.report.RunReport;
import dev.asyncbench.report.SummaryCsv;
import dev.asyncbench.report.Terminal;
import dev.asyncbench.report.Tone;
import dev.asyncbench.role.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The one report of a sweep, which also writes that of each combination. */
final class SweepReport implements Report {
  private final List<Sweep.Key> keys;
  private final List<RunReport> runs;
  private final List<Combination> all;

  SweepReport(List<Sweep.Key> keys, List<RunReport> runs) {
    this.keys = keys;
    this.runs = runs;
    all =
        IntStream.range(0, runs.size())
            .mapToObj(index -> Combination.of(keys, index, runs.get(index).results()))
            .toList();
  }

  @Override
  public Page page() {
    return new SweepPage(keys, all).page();
  }

  @Override
  public String json() {
    ObjectNode root =
        Json.MAPPER
            .createObjectNode()
            .put("format", Results.FORMAT)
            .put("kind", "sweep")
            .put("name", runs.getFirst().run().experiment().name())
            .put("complete", complete())
            .put("all_valid", status() != Status.INVALID);
    SweepWords.of(keys, all).forEach(root.putArray("answer")::add);
    ArrayNode combinations = root.putArray("combinations");
    for (Combination each : all) {
      ObjectNode node = combinations.addObject().put("folder", each.folder());
      ObjectNode values = node.putObject("values");
      IntStream.range(0, keys.size())
          .forEach(index -> values.put(keys.get(index).name(), each.values().get(index)));
      node.put("level", Numbers.stored(each.level()))
          .put("contrast", each.contrast().kind().key())
          .put("finding", each.finding())
          .put("all_valid", each.results().allValid())
          .put("expectations_hold", each.results().expectationsHold());
      each.pastTheirCeiling(each.level())
          .ifPresent(names -> names.forEach(node.putArray("past_ceiling")::add));
      each.recommendation()
          .ifPresent(found -> ResultsJson.recommendation(node.putObject("recommendation"), found));
    }
    return ResultsJson.text(root);
  }

  /** The keys come last, so that every column of {@code summary.csv} keeps its place. */
  @Override
  public Map<String, String> files() {
    List<Object> headings = new ArrayList<>(SummaryCsv.rows(all.getFirst().results()).getFirst());
    keys.forEach(
        key -> headings.add(headings.contains(key.name()) ? "vary." + key.name() : key.name()));
    List<List<?>> rows = new ArrayList<>(List.of(headings));
    for (Combination each : all) {

      SummaryCsv.rows(each.results()).stream()
          .skip(1)
          .forEach(row -> rows.add(Stream.concat(row.stream(), each.values().stream()).toList()));
    }
    return Map.of("sweep.csv", Csv.of(rows));
  }

  @Override
  public String terminal(boolean colour) {
    var out = new Terminal(colour).heading(RunPage.title(runs.getFirst().run().experiment()));
    all.forEach(
        each ->
            out.item(each.folder() + "  ", Tone.PLAIN, each.label())
                .item("     ", Tone.PLAIN, each.finding()));
    List<String> answer = SweepWords.of(keys, all);
    return out.heading("Answer")
        .paragraph(answer.getFirst())
        .bullets(answer.subList(1, answer.size()))
        .toString();
  }

  @Override
  public Status status() {
    return runs.stream().map(Report::status).max(Comparator.naturalOrder()).orElseThrow();
  }

  @Override
  public boolean complete() {
    return runs.stream().allMatch(Report::complete);
  }

  @Override
  public void write(Path directory) {
    IntStream.range(0, runs.size())
        .forEach(index -> runs.get(index).write(directory.resolve(all.get(index).folder())));
    Report.super.write(directory);
  }
}

package dev.asyncbench.sweep;

import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Sweep;
import dev.asyncbench.report.Block;
import dev.asyncbench.report.Caveats;
import dev.asyncbench.report.Page;
import dev.asyncbench.report.RunPage;
import dev.asyncbench.report.Setup;
import dev.asyncbench.report.Table;
import dev.asyncbench.report.Words;
import dev.asyncbench.store.StoredRun;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The review document of a sweep. */
final class SweepPage {
  /** More would make the page slow to open. The rest are in {@code sweep.csv}. */
  private static final int MOST_LEVELS = 3;

  private static final int MOST_SETS_OF_CURVES = 4;

  private final List<Sweep.Key> keys;
  private final List<Combination> all;
  private final StoredRun first;

  SweepPage(List<Sweep.Key> keys, List<Combination> all) {
    this.keys = keys;
    this.all = all;
    first = all.getFirst().results().run();
  }

  Page page() {
    List<String> answer = SweepWords.of(keys, all);
    List<Page.Section> sections = new ArrayList<>();
    sections.add(
        new Page.Section(
            "Answer",
            List.of(
                new Block.Lead(answer.getFirst()),
                new Block.Bullets(answer.subList(1, answer.size())))));
    if (keys.size() > 1) {
      sections.add(new Page.Section("Where the choice matters", maps()));
    }
    if (keys.size() == 1 || all.size() / keys.getLast().values().size() <= MOST_SETS_OF_CURVES) {
      sections.add(new Page.Section("Curves", curves()));
    }
    sections.add(
        new Page.Section(
            "Each combination",
            List.of(
                new Block.Text(
                    "Each folder is a whole stored run, with a report of its own. sweep.csv has every figure."),
                table())));
    List<Block> setup =
        new ArrayList<>(
            List.of(
                new Block.Text(
                    "This is the first combination, with %s.".formatted(all.getFirst().label()))));
    setup.addAll(Setup.blocks(first.experiment()));
    sections.add(new Page.Section("What was run", setup));
    sections.add(
        new Page.Section("What this sweep does not show", List.of(new Block.Bullets(caveats()))));
    sections.add(new Page.Section("Environment", RunPage.environment(first.environment())));
    sections.add(
        new Page.Section(
            "Run it again",
            List.of(
                new Block.Command("asyncbench rerun <this folder>/" + all.getFirst().folder()),
                new Block.Text(
                    "That runs one combination again, and says what reproduced. Give any other's folder likewise."))));
    return new Page(
        RunPage.title(first.experiment()),
        "%s, swept on %s"
            .formatted(
                first.experiment().name(), RunPage.STARTED.format(first.environment().started())),
        sections);
  }

  Table table() {
    List<Table.Column> columns = new ArrayList<>(List.of(Table.Column.text("Folder")));
    keys.forEach(key -> columns.add(Table.Column.number(key.name())));
    columns.add(Table.Column.text("Finding"));
    List<List<Table.Cell>> rows = new ArrayList<>();
    for (Combination each : all) {
      List<Table.Cell> row = new ArrayList<>(List.of(Table.Cell.of(each.folder())));
      each.values().forEach(value -> row.add(Table.Cell.of(value)));
      row.add(
          Table.Cell.of(
              each.finding()
                  + (each.results().allValid() ? "" : " It has an invalid point.")
                  + (each.results().expectationsHold()
                      ? ""
                      : " An expectation is not shown to hold.")));
      rows.add(row);
    }
    return new Table(columns, rows);
  }

  private List<Block> maps() {
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Text(
            "The choice matters where one service gives out and another copes, or where one is clearly worse for its clients. A heavy line is theory's boundary: across it, some service passes its ceiling."));
    levels()
        .forEach(
            (where, level) ->
                slices(index -> index >= 2)
                    .forEach(
                        (rest, some) -> {
                          blocks.add(new Block.Heading(where + rest));
                          blocks.add(SweepMap.of(keys, some, level));
                        }));
    return blocks;
  }

  /** Against the last key. With others beside it, only at the level that the answer speaks of. */
  private List<Block> curves() {
    List<Block> blocks = new ArrayList<>();
    levels().entrySet().stream()
        .limit(keys.size() == 1 ? MOST_LEVELS : 1)
        .forEach(
            level ->
                slices(index -> index < keys.size() - 1)
                    .forEach(
                        (rest, some) -> {
                          var charts =
                              new Block.Charts(
                                  SweepCurves.of(keys.getLast(), some, level.getValue()));
                          if (!charts.charts().isEmpty()) {
                            blocks.add(new Block.Heading(level.getKey() + rest));
                            blocks.add(charts);
                          }
                        }));
    return blocks.isEmpty() ? List.of(new Block.Text("No point has figures to draw.")) : blocks;
  }

  /** The combinations that share the values of some keys, by those values in words. */
  private Map<String, List<Combination>> slices(IntPredicate fixed) {
    return all.stream()
        .collect(
            Collectors.groupingBy(
                each ->
                    IntStream.range(0, keys.size())
                        .filter(fixed)
                        .mapToObj(
                            index ->
                                ", with %s = %s"
                                    .formatted(keys.get(index).name(), each.values().get(index)))
                        .collect(Collectors.joining()),
                LinkedHashMap::new,
                Collectors.toList()));
  }

  /** The answer's level first, by their headings. */
  private Map<String, ToDoubleFunction<Combination>> levels() {
    Load load = first.experiment().load();
    if (all.stream()
            .map(
                each ->
                    List.of(
                        each.level(),
                        each.results().experiment().load().levels(),
                        each.results().experiment().load().unit()))
            .distinct()
            .count()
        > 1) {
      return Map.of("At each combination's own level", Combination::level);
    }
    Map<String, ToDoubleFunction<Combination>> levels = new LinkedHashMap<>();
    Stream.concat(Stream.of(all.getFirst().level()), load.levels().reversed().stream())
        .distinct()
        .limit(MOST_LEVELS)
        .forEach(level -> levels.put("At " + Words.level(load, level), _ -> level));
    return levels;
  }

  /** Those that hold for every combination. */
  private List<String> caveats() {
    List<String> shared = new ArrayList<>(Caveats.of(first));
    all.forEach(each -> shared.retainAll(Caveats.of(each.results().run())));
    shared.addFirst(
        "Services are compared within a combination, where their trials take turns. Combinations ran one after another, so a machine that drifts can tilt a curve, above all of CPU. Nothing is known between the values that were run.");
    shared.add("Each combination's own report has the caveats that are its alone.");
    return shared;
  }
}

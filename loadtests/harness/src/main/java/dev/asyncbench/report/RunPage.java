package dev.asyncbench.report;

import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.Unchecked;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.report.Page.Section;
import dev.asyncbench.store.Environment;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.validity.Problem;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The review document of one run: the answer first, then the reasons to believe it. */
public final class RunPage {
  public static final DateTimeFormatter STARTED =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm 'UTC'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private static final List<Figure> SEEN_BY_CLIENTS =
      List.of(
          Figure.THROUGHPUT,
          Figure.FAILURE_SHARE,
          Figure.P50,
          Figure.P90,
          Figure.P99,
          Figure.THREADS_PEAK);
  private static final List<Figure> COSTS =
      List.of(
          Figure.IN_FLIGHT_PEAK,
          Figure.RSS,
          Figure.LIVE_HEAP,
          Figure.STACKS,
          Figure.DIRECT,
          Figure.CPU,
          Figure.COMPILER_CPU);
  private static final List<Figure> MORE_OF_REQUESTS =
      List.of(
          Figure.SCHEDULED,
          Figure.OK,
          Figure.FAILED,
          Figure.MEAN,
          Figure.P999,
          Figure.MAX,
          Figure.SLOW_SHARE,
          Figure.CALLS_PER_REQUEST);

  private RunPage() {}

  public static Page of(StoredRun run, Results results) {
    Experiment experiment = run.experiment();
    List<Section> sections = new ArrayList<>();
    sections.addAll(Answer.of(results).sections(experiment));
    List<Block> story = StorySection.blocks(results);
    if (!story.isEmpty()) {
      sections.add(new Section("Over time", story));
    }
    if (!experiment.expectations().isEmpty()) {
      Block outcomes =
          run.environment().quick()
              ? new Block.Text("Skipped in a quick run.")
              : Tables.expectations(results);
      sections.add(new Section("Expectations", List.of(outcomes)));
    }
    Table failures = LossTables.failures(results);
    if (!failures.rows().isEmpty()) {
      sections.add(new Section("Failed and resent requests", List.of(failures)));
    }
    sections.add(new Section("Validity", validity(results)));
    if (!results.points().isEmpty()) {
      sections.add(new Section("Charts", charts(results, story.isEmpty())));
    }
    List<Block> time = new TimeSection(results).blocks();
    if (!time.isEmpty()) {
      sections.add(new Section("Where the time went", time));
    }
    sections.add(new Section("What was run", Setup.blocks(experiment)));
    if (!results.points().isEmpty()) {
      sections.add(new Section("Figures", figures(results)));
    }
    sections.add(
        new Section("What this run does not show", List.of(new Block.Bullets(Caveats.of(run)))));
    sections.add(new Section("Environment", environment(run.environment())));
    sections.add(
        new Section(
            "Run it again",
            List.of(
                new Block.Command("asyncbench rerun <this folder>"),
                new Block.Text(
                    "This runs the stored experiment again, lists what differs in the environment, and says for each finding whether it reproduced. It replays the same arrivals; add --seed with another number for new ones."))));
    return new Page(
        title(experiment),
        "%s, run on %s".formatted(experiment.name(), STARTED.format(run.environment().started())),
        sections);
  }

  public static String title(Experiment experiment) {
    return experiment.question().isBlank() ? experiment.name() : experiment.question();
  }

  public static List<Block> environment(Environment environment) {
    return List.of(
        Tables.facts("Fact", environment.facts()),
        new Block.Folded(
            "Library versions", List.of(Tables.facts("Library", environment.libraries()))));
  }

  public static List<Block> validity(Results results) {
    List<Block> blocks = new ArrayList<>();
    boolean sound = results.allValid() && !results.points().isEmpty();
    List<Unchecked> unchecked = Unchecked.of(results);
    Tone ifSound = unchecked.isEmpty() ? Tone.GOOD : Tone.WARNING;
    blocks.add(new Block.Text(Trouble.summary(results), sound ? ifSound : Tone.BAD));
    blocks.add(
        new Block.Text(
            "Each level of each trial is checked for "
                + checks()
                + (unchecked.isEmpty() ? ". " : ", but for the checks listed below as not made. ")
                + Caveats.noiseFloor(results.run())));
    List<Trouble> troubles = Trouble.of(results);
    if (!troubles.isEmpty()) {
      blocks.add(Tables.troubles(troubles));
    }
    if (!unchecked.isEmpty()) {
      blocks.add(new Block.Heading("Checks not made"));
      blocks.add(new Block.Bullets(unchecked.stream().map(Words::notChecked).toList()));
    }
    addIfFilled(blocks, "Figures withheld", LossTables.withheld(results));
    return blocks;
  }

  private static String checks() {
    List<String> labels =
        Stream.of(Problem.Kind.values()).map(Problem.Kind::label).distinct().toList();
    return String.join(", ", labels.subList(0, labels.size() - 1)) + ", and " + labels.getLast();
  }

  /** A single level has no charts against load, which would be lone dots. */
  private static List<Block> charts(Results results, boolean withTimelines) {
    boolean againstLoad = results.levels().size() > 1;
    List<Chart> charts = new ArrayList<>(againstLoad ? LoadCharts.forClients(results) : List.of());
    List<Double> valid =
        results.totals().stream().filter(Point::valid).map(Point::load).distinct().toList();
    List<Double> calm =
        valid.stream()
            .filter(
                level ->
                    results.totals().stream()
                        .noneMatch(point -> point.load() == level && point.health().fellBehind()))
            .toList();
    Stream.of(calm, valid)
        .filter(levels -> !levels.isEmpty())
        .map(List::getLast)
        .distinct()
        .forEach(level -> charts.add(LevelCharts.percentiles(results, level)));
    if (againstLoad) {
      charts.addAll(LoadCharts.ofCost(results));
    }
    if (withTimelines && !valid.isEmpty()) {
      charts.addAll(
          againstLoad ? charts.size() : 0, LevelCharts.timelines(results, valid.getLast()));
    }
    return charts.stream().anyMatch(Chart::drawable)
        ? List.of(new Block.Charts(charts))
        : List.of(new Block.Text("No point has valid figures to draw."));
  }

  private static List<Block> figures(Results results) {
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Text(
            "With each figure is its 95% interval across trials, given three or more. A dash is a figure that was not measured, or had too few samples."));
    blocks.add(Tables.figures(results, results.points(), SEEN_BY_CLIENTS));
    if (!results.comparisons().isEmpty()) {
      blocks.add(new Block.Heading("Ratios to " + results.experiment().baseline().name()));
      blocks.add(
          new Block.Text(
              "Trials are paired by repeat. There is no ratio where either point is invalid, and none of latency unless both were shown to keep up. A service that keeps up delivers only what it is offered, so its lead in throughput over one that does not is a bound."));
      blocks.add(Tables.ratios(results));
    }
    addIfFilled(blocks, "The candidates against each other", RivalWords.table(results));
    addIfFilled(blocks, "Cost", Tables.figures(results, results.totals(), COSTS));
    addIfFilled(blocks, "In the pod", Tables.figures(results, results.totals(), PodWords.FIGURES));
    addIfFilled(blocks, "Theory beside measurement", Tables.theory(results));
    List<Figure> rest =
        Arrays.stream(Figure.values())
            .filter(
                figure ->
                    Stream.of(
                            SEEN_BY_CLIENTS,
                            COSTS,
                            MORE_OF_REQUESTS,
                            TimeSection.FIGURES,
                            PodWords.FIGURES,
                            List.of(Figure.RECOVERY))
                        .noneMatch(shown -> shown.contains(figure)))
            .toList();
    List<Block> more =
        new ArrayList<>(List.of(Tables.figures(results, results.points(), MORE_OF_REQUESTS)));
    addIfFilled(more, "Inside the service", Tables.figures(results, results.totals(), rest));
    blocks.add(new Block.Folded("Counts and further figures", more));
    return blocks;
  }

  private static void addIfFilled(List<Block> blocks, String heading, Table table) {
    if (!table.rows().isEmpty() && table.columns().size() > 2) {
      blocks.add(new Block.Heading(heading));
      blocks.add(table);
    }
  }
}

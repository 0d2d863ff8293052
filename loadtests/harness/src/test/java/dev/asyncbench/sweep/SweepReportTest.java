package dev.asyncbench.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.experiment.Sweep;
import dev.asyncbench.report.Chart;
import dev.asyncbench.report.Grid;
import dev.asyncbench.report.RunReport;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.CsvFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Pools of 100 and 400 threads on backends of 200 and 500 ms, at 300 requests a second: only the
 * small pool on the slow backend gives out.
 */
class SweepReportTest {
  private static final List<Sweep.Key> KEYS =
      List.of(
          new Sweep.Key("services.pool.threads", List.of("100", "400")),
          new Sweep.Key("backends.inventory.latency", List.of("200ms", "500ms")));

  @TempDir Path directory;

  @Test
  void theMapSaysWhereTheChoiceMattersWithTheorysBoundaryAroundIt() {
    SweepReport report = report(run -> run);
    Grid map = (Grid) report.page().sections().get(1).blocks().getLast();

    assertThat(map.cells().stream().flatMap(List::stream).map(cell -> cell.finding().text()))
        .containsExactly(
            "no clear difference", "it matters", "no clear difference", "no clear difference");
    assertThat(List.of(map.style(0, 0), map.style(0, 1), map.style(1, 0), map.style(1, 1)))
        .containsExactly("good", "warning edge-left", "good", "good edge-above");
    assertThat(report.terminal(false))
        .containsIgnoringWhitespaces(
            "shown to matter in 1 of 4 combinations", "give out in 4 of the 4 combinations");
  }

  @Test
  void aGoalPicksTheSettingThatMeetsItEverywhereAndTheCsvHasEachKey() throws IOException {
    for (int index = 0; index < 4; index++) {
      Files.createDirectory(directory.resolve(SweepStudy.folderOf(index)));
    }
    report(run -> run.goal(300, 700)).write(directory);

    assertThat(directory.resolve("report.md"))
        .content()
        .contains(
            "Keep pool (threads = 400)",
            "missed in at least one combination by pool (threads = 100).");
    Map<String, String> alone = CsvFile.rows(directory.resolve("002/summary.csv")).getFirst();
    assertThat(CsvFile.rows(directory.resolve("sweep.csv")))
        .hasSize(8)
        .filteredOn(row -> row.get("overloaded").equals("true"))
        .singleElement()
        .satisfies(
            row ->
                assertThat(row)
                    .containsAllEntriesOf(
                        Map.of(
                            "service",
                            "pool",
                            "services.pool.threads",
                            "100",
                            "backends.inventory.latency",
                            "500ms"))
                    .containsAllEntriesOf(alone));
  }

  @Test
  void curvesFollowTheValuesAndNotTheirOrder() {
    var key = new Sweep.Key("backends.inventory.latency", List.of("0.5s", "200ms"));
    List<Combination> both =
        List.of(
            Combination.of(List.of(key), 0, run(400, 500).analyse()),
            Combination.of(List.of(key), 1, run(400, 200).analyse()));
    assertThat(SweepCurves.of(key, both, Combination::level).getFirst().lines().getFirst().marks())
        .map(Chart.Mark::x)
        .containsExactly(200.0, 500.0);
  }

  private static SweepReport report(UnaryOperator<SimulatedRun> change) {
    return new SweepReport(
        KEYS,
        Stream.of(run(100, 200), run(100, 500), run(400, 200), run(400, 500))
            .map(change)
            .map(run -> RunReport.of(run.build()))
            .toList());
  }

  private static SimulatedRun run(int threads, int millis) {
    return SimulatedRun.of(SimulatedService.pool("pool", threads), SimulatedService.async("netty"))
        .latency(Duration.ofMillis(millis))
        .levels(300);
  }
}

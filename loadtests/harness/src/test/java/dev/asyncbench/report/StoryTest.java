package dev.asyncbench.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Changes;
import dev.asyncbench.analysis.Levels;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

/** What is said of the stored retry storm, and no longer said once its evidence is taken away. */
class StoryTest {
  private static final Path FOLDER = Path.of("../../results/reference/retry-storm");
  private static final StoredRun STORM = RunStore.open(FOLDER);
  private static final String CURED = "virtual-with-budget";

  @Test
  void theAnswerTellsTheCollapseTheProtectionAndTheCure() {
    assertThat(Conclusion.of(Analysis.of(STORM)).subList(0, 5))
        .satisfiesExactly(
            lead -> assertThat(lead).contains("virtual does not recover", "while pool and"),
            first -> assertThat(first).contains("db hangs from 5 s to 11 s"),
            second -> assertThat(second).contains("virtual collapsed", "retry storm"),
            third ->
                assertThat(third).contains("pool recovered", "protected the backends by accident"),
            fourth ->
                assertThat(fourth).contains(CURED + " recovered", "retry budget", "the cure"));
  }

  @Test
  void aServiceThatDiffersInMoreThanItsGuardsIsNoCure() {
    assertThat(answerWith("services." + CURED + ".model=netty"))
        .contains("retry budget")
        .doesNotContain("cure");
    assertThat(answerWith("services." + CURED + ".workload.retry.do.timeout.after=5s"))
        .doesNotContain("cure");
  }

  @Test
  void withNoRetryThereIsNoStormAndWithAnotherWorkloadThePoolGetsNoCredit() {
    assertThat(answerWith("services.virtual.workload={call: db}"))
        .contains("virtual collapsed")
        .doesNotContain("storm", "by accident");
  }

  @Test
  void aSlowerRecoveryIsARegression() {
    Map<String, String> swapped = Map.of("pool", CURED, CURED, "pool", "virtual", "virtual");
    Changes changes =
        Changes.between(
            Analysis.of(STORM),
            edited(trial -> trial(trial, swapped.get(trial.service()), trial.levels())));

    assertThat(
            changes.pairs().stream()
                .flatMap(pair -> changes.of(pair).stream())
                .filter(
                    change -> change.figure() == Figure.RECOVERY && changes.regressed(change, 0.05))
                .map(change -> change.point().service()))
        .containsExactly(CURED);
  }

  @Test
  void aPauseOfTheHarnessIsNotTakenForARelapse() {
    Results paused =
        edited(
            trial ->
                trial(
                    trial,
                    trial.service(),
                    trial.levels().stream().map(StoryTest::paused).toList()));

    assertThat(paused.point("pool", 240).orElseThrow().problems())
        .singleElement()
        .satisfies(
            problem ->
                assertThat(problem.seen())
                    .contains("could pass for a service that had not recovered"));
    assertThat(String.join(" ", Conclusion.of(paused))).doesNotContain("recovered");
  }

  @Test
  void theChartsOverTimeComeFirstShadedAndOneLevelHasNoLoneDots() {
    Page page = RunPage.of(STORM, Analysis.of(STORM));
    List<Chart> charts =
        page.sections().stream()
            .flatMap(section -> section.blocks().stream())
            .flatMap(block -> block instanceof Block.Charts some ? some.charts().stream() : null)
            .toList();

    assertThat(page.sections().get(1).title()).isEqualTo("Over time");
    assertThat(charts.getFirst().lines()).map(Chart.Line::name).contains("offered");
    assertThat(charts.getFirst().bands()).containsExactly(new Chart.Band(5, 11, "db: hang"));
    assertThat(charts).flatMap(Chart::lines).allMatch(line -> line.marks().size() > 1);
  }

  private static String answerWith(String override) {
    Experiment other = ExperimentReader.read(FOLDER.resolve("experiment.yaml"), List.of(override));
    var run = new StoredRun(other, STORM.environment(), STORM.noiseFloor(), STORM.trials());
    return String.join(" ", Conclusion.of(Analysis.of(run)));
  }

  private static Results edited(UnaryOperator<Trial> edit) {
    return Analysis.of(
        new StoredRun(
            STORM.experiment(),
            STORM.environment(),
            STORM.noiseFloor(),
            STORM.trials().stream().map(edit).toList()));
  }

  private static Trial trial(Trial was, String service, List<LevelData> levels) {
    return new Trial(
        service, was.repeat(), was.attempt(), was.seed(), was.started(), was.warmup(), levels);
  }

  private static LevelData paused(LevelData was) {
    var lag = new Histogram(2);
    lag.recordValueWithCount(0, 4000);
    lag.recordValue(300_000_000);
    return Levels.withLoopLag(was, lag);
  }
}

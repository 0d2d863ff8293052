package dev.asyncbench.report;

import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.program;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.Problem;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class WarmupNotesTest {
  private static final Duration TOOK = Duration.ofSeconds(40);

  @Test
  void settledModelsNeedNoWord() {
    StoredRun run = SimulatedRun.standard().build();

    assertThat(WarmupNotes.of(run)).isEmpty();
    assertThat(WarmupNotes.ofLeftovers(run)).isEmpty();
  }

  @Test
  void oneThatDidNotSettleIsNamedInEveryReport() {
    StoredRun run = withFirstWarmup(async("shop"), new Trial.Warmup(TOOK, 900, false, 900L));
    String note = "not seen to settle for shop in 1 of 3 trials";

    assertThat(String.join(" ", Caveats.of(run))).contains(note);
    assertThat(TerminalReport.render(run, Analysis.of(run), false))
        .containsIgnoringWhitespaces(note);
    assertThat(ResultsJson.render(Analysis.of(run))).containsOnlyOnce("\"settled\" : false");
    assertThat(Analysis.of(run).allValid()).isTrue();
  }

  @Test
  void aProgramThatAnsweredOnlyAfterItsWarmUpIsNotWarm() {
    StoredRun run = withFirstWarmup(program(), new Trial.Warmup(TOOK, 900, false, 0L));

    assertThat(WarmupNotes.of(run))
        .singleElement()
        .asString()
        .contains("never saw a good reply from shop");
    assertThat(Analysis.of(run).totals().getFirst().problems())
        .extracting(Problem::kind)
        .containsExactly(Problem.Kind.NOT_WARM);
  }

  @Test
  void aProgramThatNeverAnswersIsAValidFinding() {
    StoredRun run = withFirstWarmup(program().failing(1), new Trial.Warmup(TOOK, 900, false, 0L));

    assertThat(Analysis.of(run).allValid()).isTrue();
  }

  @Test
  void whatAProgramKeepsFromItsWarmUpIsStated() {
    assertThat(Caveats.of(SimulatedRun.of(program()).build()))
        .anyMatch(caveat -> caveat.contains("may keep the threads and memory"));
  }

  private static SimulatedService program() {
    return async("shop").kind(new Service.Program(List.of("./shop"), null));
  }

  private static StoredRun withFirstWarmup(SimulatedService service, Trial.Warmup warmup) {
    StoredRun run = SimulatedRun.of(service).levels(200).build();
    List<Trial> trials =
        run.trials().stream()
            .map(
                each ->
                    each.repeat() > 1
                        ? each
                        : new Trial(
                            each.service(),
                            1,
                            1,
                            each.seed(),
                            each.started(),
                            warmup,
                            each.levels()))
            .toList();
    return new StoredRun(run.experiment(), run.environment(), run.noiseFloor(), trials);
  }
}

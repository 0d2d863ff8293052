package dev.asyncbench.capacity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.placement.Launch;
import dev.asyncbench.placement.RoleKind;
import dev.asyncbench.run.Level;
import dev.asyncbench.run.Levels;
import dev.asyncbench.run.TrialPlan;
import dev.asyncbench.run.TrialSource;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a stored search still asks the runner for. */
class SearchTrialsTest {
  @TempDir Path folder;

  @Test
  void aResumedSearchStartsFromTheRateThatItsLastRepeatHeld() throws IOException {
    var simulation =
        new Searches(rate -> SimulatedService.async("a").failing(rate > 150 ? 0.1 : 0));
    Capacity found = simulation.search(1, 2).services().getFirst();
    simulation.store(folder);
    double held = found.found().repeats().getFirst().rate().orElseThrow();

    assertThat(firstLevel(1, 2).orElseThrow().shape().level()).isEqualTo(held);

    Level confirming = firstLevel(2, 3).orElseThrow();
    assertThat(confirming.shape())
        .isEqualTo(
            new LoadShape.Rate(found.found().candidate().orElseThrow(), Confirmation.ARRIVALS));
    assertThat(confirming.window()).hasSeconds(32);
  }

  @Test
  void aServiceThatHoldsNothingIsNeitherSearchedAgainNorConfirmed() throws IOException {
    var simulation = new Searches(_ -> SimulatedService.async("a").slower(2));
    simulation.search(1, 2);
    simulation.store(folder);

    assertThat(firstLevel(1, 2)).isEmpty();
    assertThat(firstLevel(1, 3)).isEmpty();
  }

  @Test
  void aStoredCapNeverSendsAUrlMoreThanItsExperimentAllows() throws IOException {
    var simulation =
        new Searches(_ -> SimulatedService.async("a").atUrl())
            .with(run -> run.levels(3000))
            .capped(3000);
    simulation.search(1, 2);
    simulation.store(folder);
    Path experiment = folder.resolve(RunStore.EXPERIMENT);
    Files.writeString(experiment, Files.readString(experiment).replace("3000", "700"));

    assertThat(firstLevel(1, 2).orElseThrow().shape().level()).isEqualTo(700);
  }

  /** Of the trial in this round, once so many of the stored trials have finished. */
  private Optional<Level> firstLevel(int finished, int round) {
    var study = new CapacityStudy(folder);
    StoredRun run = study.read();
    TrialSource source = study.trials(run);
    run.trials().stream().limit(finished).forEach(source::finished);
    var asWritten =
        new TrialPlan(
            run.experiment().baseline(),
            round,
            1,
            Launch.onThisMachine(RoleKind.SERVICE),
            new Levels.Listed(List.of()),
            "");
    return source.plan(asWritten).flatMap(plan -> ((Levels.Search) plan.levels()).next(List.of()));
  }
}

package dev.asyncbench.report;

import static dev.asyncbench.simulator.SimulatedService.async;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Changes;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.store.Environment;
import dev.asyncbench.store.StoredRun;
import java.util.List;
import org.junit.jupiter.api.Test;

class RunDifferencesTest {
  private static Results run(String argument, String stamp) {
    var program = new Service.Program(List.of("shop", argument), null);
    StoredRun run = SimulatedRun.of(async("mine").kind(program)).levels(50).build();
    Environment was = run.environment();
    var stamped =
        new Environment(
            was.format(), was.started(), false, stamp, was.facts(), was.libraries(), was.notes());
    return Analysis.of(new StoredRun(run.experiment(), stamped, run.noiseFloor(), run.trials()));
  }

  @Test
  void aChangedArgumentIsNamedAndIsNotTakenForAnotherMachine() {
    Changes changes = Changes.between(run("--fast", "one"), run("--slow", "two"));
    assertThat(new ChangeReport(changes, 0.05, true).warnings())
        .singleElement()
        .asString()
        .containsSubsequence("service mine", "shop --fast", "shop --slow");
    assertThat(new ChangeReport(changes, 0.05, false).warnings())
        .noneMatch(warning -> warning.contains("different machines"))
        .anyMatch(warning -> warning.contains("hides whether the machine was the same"));
  }

  @Test
  void anotherStampWithTheSameCommandsIsAnotherMachine() {
    Changes changes = Changes.between(run("--fast", "one"), run("--fast", "two"));
    assertThat(new ChangeReport(changes, 0.05).warnings())
        .containsExactly("the runs were made on different machines");
  }
}

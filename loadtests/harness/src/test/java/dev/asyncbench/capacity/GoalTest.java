package dev.asyncbench.capacity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.analysis.ClientFigures;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.run.Needs;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.theory.Theory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class GoalTest {
  private static final Path FILE = Path.of("e.yaml");

  private final Experiment experiment = SimulatedRun.standard().repeats(0).build().experiment();

  @Test
  void readsABudgetEitherWay() {
    assertThat(Goal.parse("300ms", "0.1%"))
        .isEqualTo(Goal.parse("0.3s", "0.001"))
        .isEqualTo(new Goal(Duration.ofMillis(300), 0.001));
    for (String bad : List.of("1", "-1%", "NaN", "51%", "0,1%", "")) {
      assertThatThrownBy(() -> Goal.parse("1s", bad)).hasMessageStartingWith("--max-failures");
    }
    assertThatThrownBy(() -> Goal.parse("300", "0")).hasMessageStartingWith("--p99");
  }

  @Test
  void refusesWhatCannotBeSearched() {
    assertThatThrownBy(() -> Goal.parse("300ms", "0").check(experiment, FILE))
        .hasMessageContaining("critical path is 500 ms");
    assertThatThrownBy(() -> Goal.parse("10s", "0").check(experiment, FILE))
        .hasMessageContaining("load.timeout");
    Experiment closed = SimulatedRun.standard().closedLoop().repeats(0).build().experiment();
    assertThatThrownBy(() -> Goal.parse("1s", "0").check(closed, FILE))
        .hasMessageContaining("load.rates");
  }

  @Test
  void everyWindowHoldsEnoughRepliesForAP99() {
    var goal = new Goal(Duration.ofSeconds(1), 0.2);
    for (double rate = goal.lowestRate(experiment.load()); rate < 1000; rate *= 1.1) {
      long replies = (long) (rate * goal.windowAt(experiment.load(), rate).toMillis() / 1e3 * 0.8);
      assertThat(ClientFigures.supports(replies, 99)).isTrue();
    }
  }

  @Test
  void aUrlIsCappedAtTheHighestLevelAndAModelByTheMachine() {
    var url =
        new Service(
            "mine", new Service.AtUrl("http://127.0.0.1:1", null), experiment.baseline().routes());
    assertThat(Cap.of(experiment, url, 10).rate()).isEqualTo(experiment.load().highest());
    Cap model = Cap.of(experiment, experiment.service("netty"), 10);
    assertThat(model.limit().key()).isEqualTo("machine");
    assertThat(
            Needs.lackAt(
                experiment.service("netty"),
                Theory.of(experiment, experiment.service("netty")),
                model.rate()))
        .isEmpty();
  }
}

package dev.asyncbench.capacity;

import static dev.asyncbench.simulator.SimulatedService.async;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Levels;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CapacityWordsTest {
  private static final String NOT_KNOWN = "not known whether the service or the harness gave out";

  @Test
  void theHarnessIsBlamedWhenTheServiceHadRoom() {
    assertThat(answerPast1000(async("a"), async("a").invalidAttempts(1)))
        .contains("The harness gave out first (generator-late)");
  }

  @Test
  void neitherIsBlamedWhenBothWereAtTheirLimit() {
    SimulatedService fullCpu =
        async("a").edited(level -> closingWith(level, Map.of(ProcessMeters.CPU_SECONDS, 4.5)));
    SimulatedService noDescriptors =
        async("a")
            .edited(
                level ->
                    closingWith(
                        level,
                        Map.of(
                            ProcessMeters.DESCRIPTORS,
                            1024.0,
                            ProcessMeters.DESCRIPTOR_LIMIT,
                            1024.0)));

    assertThat(answerPast1000(async("a"), fullCpu.invalidAttempts(1)))
        .contains("at least", NOT_KNOWN, "% busy");
    assertThat(answerPast1000(async("a"), noDescriptors.invalidAttempts(1)))
        .contains("at least", NOT_KNOWN, "file descriptors");
  }

  @Test
  void aColdServiceIsTriedAgainAndNeitherSideIsSaidToGiveOut() {
    var compiling = Map.of(ProcessMeters.CPU_SECONDS, 4.5, ProcessMeters.COMPILER_CPU_SECONDS, 3.0);
    SimulatedService cold = async("a").warming(0.2).edited(level -> closingWith(level, compiling));
    var simulation = new Searches(rate -> rate > 1000 ? cold : async("a"));

    assertThat(CapacityWords.of(simulation.search(1, 1)).getLast())
        .contains("could not be judged (not-warm)")
        .doesNotContain("gave out");
    List<Double> tooHigh = simulation.rates().stream().filter(rate -> rate > 1000).toList();
    assertThat(tooHigh.get(1)).isEqualTo(tooHigh.getFirst());
  }

  @Test
  void theHarnessIsNotBlamedForTheMissOfAServiceThatCannotBeSeen() {
    assertThat(
            answerPast1000(async("a").atUrl(), async("a").atUrl().failing(0.5).invalidAttempts(1)))
        .contains(NOT_KNOWN, "could not be read");
  }

  @Test
  void aSearchOfFormatOneIsUnconfirmedAndClaimsNoMoreThanItsData() {
    Capacities results = Capacities.open(Path.of("src/test/resources/stored/format-1-search"));
    Estimate pool = results.services().getFirst().rate().orElseThrow();
    Estimate virtual = results.services().get(1).rate().orElseThrow();
    double least = virtual.atLeast() / pool.atMost();

    assertThat(results.complete()).isTrue();
    assertThat(results.allHoldSomeRate()).isTrue();
    assertThat(results.services()).noneMatch(Capacity::confirmed);
    assertThat(CapacityWords.of(results))
        .hasSize(3)
        .allMatch(each -> each.contains("not confirmed"));
    assertThat(pool.value()).isLessThan(400);
    assertThat(pool.atMost()).isLessThanOrEqualTo(400);
    assertThat(results.services().getFirst().probes()).noneMatch(Probe::held);
    assertThat(least).isLessThan(10);
    assertThat(CapacityWords.of(results).get(1))
        .contains(NOT_KNOWN, "at least " + Numbers.times(SafeRounding.down(least)));
  }

  private static String answerPast1000(SimulatedService below, SimulatedService above) {
    return CapacityWords.of(new Searches(rate -> rate > 1000 ? above : below).search(1, 1))
        .getLast();
  }

  private static LevelData closingWith(LevelData level, Map<String, Double> readings) {
    RoleReadings service = level.service();
    return Levels.withReadings(
        level,
        new RoleReadings(
            service.before(),
            service.opened(),
            service.closed().with(new Readings(readings)),
            service.after()),
        level.backend());
  }
}

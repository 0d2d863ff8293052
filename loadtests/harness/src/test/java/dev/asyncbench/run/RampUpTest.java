package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.role.LoadOrder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RampUpTest {
  @TempDir Path folder;

  private Ramps rampUp(String... overrides) throws IOException {
    return rampUpUnder("{ rates: 10 }", overrides);
  }

  private Ramps rampUpUnder(String load, String... overrides) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("e.yaml"),
            """
            backends:
              slow: { latency: 500ms }
            workload: { call: slow }
            services:
              a: { model: netty }
            load: %s
            """
                .formatted(load));
    Experiment experiment = ExperimentReader.read(file, List.of(overrides));
    return new Ramps(experiment);
  }

  private record Ramps(Experiment experiment) {
    RampUp to(double goal) {
      return new RampUp(
          Plan.of(experiment, false), experiment.baseline(), experiment.load().shape(goal));
    }

    List<Double> steps(double reached, double goal) {
      return to(goal).stepsFrom(reached);
    }
  }

  @Test
  void risesByHalvesFromTheHighestRateSoFar() throws IOException {
    assertThat(rampUp().steps(0, 5400)).containsExactly(1066.0, 1600.0, 2400.0, 3600.0, 5400.0);
    assertThat(rampUp().steps(0, 1000)).containsExactly(1000.0);
    assertThat(rampUp().steps(2400, 5400)).containsExactly(3600.0, 5400.0);
    assertThat(rampUp().steps(5000, 6000)).containsExactly(6000.0);
  }

  @Test
  void aLowRateOrOneAlreadySentNeedsNoRampUp() throws IOException {
    assertThat(rampUp().steps(0, 800)).isEmpty();
    assertThat(rampUp().steps(6000, 6000)).isEmpty();
    assertThat(rampUp().steps(6000, 3000)).isEmpty();
  }

  @Test
  void aFanOutIsHighByItsCalls() throws IOException {
    Ramps fanOut = rampUp("workload={ parallel: [{ call: slow, times: 8 }] }");
    assertThat(fanOut.steps(0, 100)).isEmpty();
    assertThat(fanOut.steps(0, 450)).containsExactly(133.0, 200.0, 300.0, 450.0);
  }

  @Test
  void usersAreHighByTheRateThatTheyMakeAndRampUpWithoutThinking() throws IOException {
    Ramps users = rampUpUnder("{ users: 10, think: 1500ms }");
    assertThat(users.steps(0, 1600)).isEmpty();
    assertThat(users.steps(0, 3600)).containsExactly(2400.0, 3600.0);
    assertThat(users.to(3600).scheduleAt(3600)).isEqualTo(new LoadOrder.Closed(900, Duration.ZERO));
  }

  @Test
  void aFewFastUsersNeedNoRampUp() throws IOException {
    assertThat(rampUpUnder("{ users: 10, think: 0ms }", "backends.slow.latency=1ms").steps(0, 500))
        .isEmpty();
  }

  @Test
  void aRunningServiceIsNeverSentUsersWhoDoNotThink() throws IOException {
    Ramps users =
        rampUpUnder("{ users: 10, think: 1s }", "services.a={ url: 'http://localhost:1/' }");
    assertThat(users.steps(0, 9000)).isEmpty();
  }
}

package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.experiment.Service;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WarmUpLimitsTest {
  private static final Step CALL = new Step.Call("stock");

  @Test
  void aFanOutHasFewerUsersAndCallsInTurnDoNot() {
    assertThat(users(CALL)).isEqualTo(16);
    assertThat(users(new Step.Sequence(Collections.nCopies(40, CALL)))).isEqualTo(16);
    assertThat(users(together(8, CALL))).isEqualTo(8);
    assertThat(users(together(4, new Step.Detach(together(8, CALL))))).isEqualTo(2);
    assertThat(users(together(100, CALL))).isEqualTo(1);
  }

  private static Step together(int count, Step step) {
    return new Step.Parallel(Collections.nCopies(count, step));
  }

  private static int users(Step workload) {
    var kind = new Service.BuiltIn(ModelSettings.defaults(Model.POOL));
    return WarmUpLimits.mostUsers(new Service("pool", kind, List.of(Route.only(workload))));
  }

  @Test
  void theCrowdedRoundStaysWithinTheLowestLevelAndHalfAPool() {
    assertThat(List.of(20.0, 150.0, 600.0))
        .map(lowest -> SimulatedRun.standard().levels(lowest, 900).repeats(0).build().experiment())
        .map(
            experiment ->
                Stream.of("pool", "netty")
                    .map(name -> WarmUpLimits.usersOnce(experiment, experiment.service(name)))
                    .toList())
        .containsExactly(List.of(10, 10), List.of(75, 75), List.of(100, 128));
  }

  @Test
  void aGrowingPoolGetsNoMoreUsersThanItsLowestLevelHasInFlight() {
    var kind = new Service.BuiltIn(ModelSettings.defaults(Model.DOTNET_BLOCKING));
    var service = new Service("dotnet", kind, List.of(Route.only(new Step.Call("inventory"))));

    assertThat(List.of(1.0, 9.0, 200.0))
        .map(lowest -> SimulatedRun.standard().levels(lowest, 600).repeats(0).build().experiment())
        .map(experiment -> WarmUpLimits.mostUsers(experiment.with(List.of(service)), service))
        .containsExactly(1, 5, 16);
  }

  @Test
  void workersAreRetiredOnlyWhereALevelWouldNeedFewer() {
    // On a backend of 500 ms, these have 10 and 100 requests in flight.
    assertThat(List.of(20.0, 200.0))
        .map(lowest -> SimulatedRun.standard().levels(lowest, 600).repeats(0).build().experiment())
        .map(experiment -> WarmUpLimits.outnumbersALevel(experiment, experiment.baseline()))
        .containsExactly(true, false);
  }
}

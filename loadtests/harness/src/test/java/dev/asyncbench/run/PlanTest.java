package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanTest {
  private static Experiment experiment(int repeats, long seed) {
    List<Route> routes = List.of(Route.only(new Step.Call("slow")));
    List<Service> services =
        Stream.of(Model.POOL, Model.VIRTUAL, Model.NETTY)
            .map(
                model ->
                    new Service(
                        model.key(), new Service.BuiltIn(ModelSettings.defaults(model)), routes))
            .toList();
    var load =
        new Load(
            Load.Unit.RPS,
            List.of(10.0),
            LoadOrder.Arrivals.POISSON,
            Duration.ZERO,
            Duration.ofSeconds(9),
            Duration.ofSeconds(10),
            null,
            null);
    return new Experiment(
        "plan",
        "",
        List.of(Backend.healthy("slow", new Latency.Fixed(Duration.ofSeconds(3)))),
        services,
        load,
        repeats,
        seed,
        List.of());
  }

  @Test
  void aLatencyThatWasSeenLengthensThatServicesLeadInsAtEveryLevel() {
    Plan plan = Plan.of(experiment(1, 1), false);
    Service service = plan.experiment().baseline();
    plan.allowFor(service, Duration.ofSeconds(8));

    assertThat(plan.leadIn(service, rate(20), Duration.ZERO)).hasSeconds(10);
    assertThat(plan.leadIn(plan.experiment().service("netty"), rate(20), Duration.ZERO))
        .hasSeconds(6);
  }

  private static LoadShape rate(double level) {
    return new LoadShape.Rate(level, LoadOrder.Arrivals.POISSON);
  }

  /** 200 threads on a 3 s backend allow 66.7 requests a second. */
  @ParameterizedTest
  @CsvSource({"pool, 33, false", "pool, 58, true", "pool, 100, false", "netty, 58, false"})
  void nearItsCeilingAServiceIsNotCollectedInTheLeadIn(String name, double rate, boolean after) {
    Plan plan = Plan.of(experiment(1, 1), false);

    assertThat(MemorySnapshot.needsOwnRound(plan, plan.experiment().service(name), rate(rate)))
        .isEqualTo(after);
  }

  @Test
  void onceACollectionWasSlowNoneIsMadeInALeadInWhereItWouldHoldUpMany() {
    Plan plan = Plan.of(experiment(1, 1), false);
    Service netty = plan.experiment().service("netty");
    assertThat(MemorySnapshot.needsOwnRound(plan, netty, rate(600))).isFalse();

    plan.sawSnapshotTake(Duration.ofMillis(150));
    plan.sawSnapshotTake(Duration.ofMillis(20));

    assertThat(MemorySnapshot.needsOwnRound(plan, netty, rate(600))).isTrue();
    assertThat(MemorySnapshot.needsOwnRound(plan, netty, rate(100))).isFalse();
  }

  @Test
  void eachRepeatHasEveryServiceOnceAndOneSeedOfItsOwn() {
    List<Turn> turns = Turn.all(experiment(20, 1), 20);
    Collection<List<Turn>> repeats =
        turns.stream().collect(Collectors.groupingBy(Turn::seed)).values();

    assertThat(turns.stream().map(Turn::repeat)).isSorted();
    assertThat(repeats)
        .hasSize(20)
        .allSatisfy(
            repeat ->
                assertThat(repeat)
                    .extracting(turn -> turn.service().name())
                    .containsExactlyInAnyOrder("pool", "virtual", "netty"));
    assertThat(repeats.stream().map(repeat -> repeat.getFirst().service().name()).distinct())
        .hasSize(3);
    assertThat(turns)
        .isEqualTo(Turn.all(experiment(20, 1), 20))
        .isNotEqualTo(Turn.all(experiment(20, 2), 20));
  }

  @Test
  void theLeadInIsTwiceTheCriticalPathOrWhatWarmUpSawIfThatIsLonger() {
    Experiment experiment = experiment(3, 1);
    Plan plan = Plan.of(experiment, false);

    assertThat(plan.leadIn(experiment.baseline(), rate(10), Duration.ZERO)).hasSeconds(6);
    assertThat(plan.leadIn(experiment.baseline(), rate(10), Duration.ofSeconds(4))).hasSeconds(8);
  }

  @ParameterizedTest
  @CsvSource({"0.2, 60, 50", "0.2, 10, 10", "3, 10, 4"})
  void aQuickWindowStillHoldsRequestsAtALowRate(double rate, int seconds, int quickSeconds) {
    Experiment slow =
        SimulatedRun.of(SimulatedService.async("a"))
            .levels(rate)
            .window(Duration.ofSeconds(seconds))
            .build()
            .experiment();

    assertThat(Plan.of(slow, true).experiment().load().duration()).hasSeconds(quickSeconds);
  }

  @ParameterizedTest
  @CsvSource({
    "500, 600, true, 1500",
    "500, 600, false, 40000",
    "50, 600, true, 10000",
    "500, 900, true, 10000"
  })
  void onlyAQuickRunOfFewSlowRequestsCutsTheWarmUpShort(
      int latencyMillis, double rate, boolean quick, int millis) {
    Experiment experiment =
        SimulatedRun.of(SimulatedService.async("a"))
            .latency(Duration.ofMillis(latencyMillis))
            .levels(rate)
            .repeats(1)
            .build()
            .experiment();

    assertThat(WarmUpLimits.longest(Plan.of(experiment, quick), experiment.baseline(), quick))
        .hasMillis(millis);
  }

  @Test
  void aQuickPlanIsOneShortTrialEach() {
    Experiment quick = Plan.of(experiment(3, 1), true).experiment();

    assertThat(quick.repeats()).isOne();
    assertThat(quick.load().duration()).hasSeconds(2);
  }
}

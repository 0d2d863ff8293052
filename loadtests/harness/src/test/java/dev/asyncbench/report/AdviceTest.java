package dev.asyncbench.report;

import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.pool;
import static dev.asyncbench.simulator.SimulatedService.program;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Levels;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.TimeSpent;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Pod;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Activity;
import dev.asyncbench.metrics.Guard;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Advice is about what a user can deploy, and gives only causes and figures that the run shows. */
class AdviceTest {
  private static final Pod SMALL = new Pod(1.0, 256L << 20, List.of());
  private static final Pod LARGE = new Pod(1.0, 4L << 30, List.of());

  private static String answer(SimulatedService... services) {
    return answer(SimulatedRun.of(services));
  }

  private static String answer(SimulatedRun run) {
    return String.join("\n", Conclusion.of(run.levels(200).goal(200, 700).analyse()));
  }

  @Test
  void noLimitIsNotALargePod() {
    assertThat(answer(program("today"), program("huge").inPod(LARGE))).startsWith("Keep today.");
    assertThat(answer(program("today").inPod(LARGE), program("small").inPod(SMALL)))
        .startsWith("Run small");
  }

  @Test
  void inTheSamePodTheLeastChangeGoesBeforeTheLeastUse() {
    assertThat(
            answer(
                pool("today", 50).inPod(LARGE),
                async("rewrite").costing(30).inPod(LARGE),
                pool("larger", 200).inPod(LARGE)))
        .startsWith("Run larger")
        .contains("larger is the least change from today", "rewrite is the cheapest");
    assertThat(
            answer(
                program("today", "a.jar", "--max=5").serving(50),
                program("rewrite", "b.jar").costing(30),
                program("tuned", "a.jar", "--max=50")))
        .startsWith("Run tuned");
    assertThat(
            answer(
                pool("today", 50).inPod(LARGE),
                async("rewrite").inPod(SMALL),
                pool("larger", 200).inPod(LARGE)))
        .startsWith("Run rewrite");
  }

  @Test
  void aModelBesideAUsersServiceIsAYardstickAndIsNeverAdvised() {
    assertThat(answer(program("jar").serving(50), async("model")))
        .startsWith(
            "No service of yours meets the goal. jar falls short of model, a built-in model of its workload")
        .containsPattern(
            "jar has 0\\.5\\d*× the throughput of model|jar has at most 0\\.5\\d*× the throughput of model");
    assertThat(answer(async("model").inPod(SMALL), program("jar").inPod(LARGE)))
        .startsWith("Keep jar.");
  }

  @Test
  void aCeilingIsNotOfferedPastWhatTheMeasuredCpuAllows() {
    SimulatedRun run = SimulatedRun.of(async("a").costing(596)).backendCapacity(5000);

    assertThat(answer(run))
        .contains("At the 596 µs that a request took here, a would fill 1 CPU at about 1,700/s")
        .doesNotContain("cannot pass");
    assertThat(answer(run.backendCapacity(500))).contains("a cannot pass 1,000/s");
  }

  @Test
  void callsAreCountedInOneWayForEveryServiceOfARun() {
    Results results =
        SimulatedRun.of(
                program("jar"),
                async("model")
                    .edited(
                        level ->
                            counting(
                                level,
                                Map.of(
                                    Meters.series(Meters.ROUTE_REQUESTS, Route.ONLY),
                                    100.0,
                                    Meters.series(Meters.ROUTE_CALLS, Route.ONLY),
                                    300.0))))
            .levels(200)
            .analyse();

    assertThat(
            results
                .toBaseline(results.points().getLast(), Figure.CALLS_PER_REQUEST)
                .orElseThrow()
                .ratio()
                .value())
        .isCloseTo(1, within(0.01));
  }

  @Test
  void failuresCarryTheGuardThatRefusedAndNoneThatRefusedOnlyAFew() {
    Step limit =
        new Step.Limit(
            0, 48, Step.Limit.WhenFull.REJECT, new Step.Call("inventory"), false, null, null);
    DoubleFunction<String> refusing =
        count ->
            answer(
                SimulatedRun.of(
                        async("a")
                            .failing(0.3)
                            .edited(
                                level ->
                                    counting(
                                        level,
                                        Map.of(
                                            Meters.series(Meters.REFUSED, Guard.LIMIT.key()),
                                            count))))
                    .workload(limit));

    assertThat(refusing.apply(240)).contains("(status 500): its limit of 48 refused work");
    assertThat(refusing.apply(3)).contains("(status 500).").doesNotContain("refused");
  }

  @Test
  void timeoutsCarryTheStarvedPool() {
    var starved =
        new LevelData.Tick(
            1, new Readings(Map.of(Meters.POOL_SIZE, 3.0, Meters.POOL_QUEUED, 47.0)));
    SimulatedService service =
        async("a")
            .kind(new Service.BuiltIn(ModelSettings.defaults(Model.DOTNET_BLOCKING)))
            .timingOut(0.5)
            .edited(level -> Levels.withTimeline(level, List.of(starved)));

    assertThat(answer(service))
        .contains(
            "(timeout): its ThreadPool was starved, with up to 47 work items waiting and at most 3 threads");
  }

  @Test
  void noPartOfARequestsTimeIsLargerThanItsWhole() {
    Results review = Analysis.of(RunStore.open(Path.of("../../results/reference/order-review")));
    List<TimeSpent> spent =
        review.points().stream().flatMap(point -> TimeSpent.of(point).stream()).toList();

    assertThat(spent)
        .anyMatch(TimeSpent::outlastsItsClients)
        .allMatch(
            each -> Stream.of(Activity.values()).allMatch(part -> each.in(part) <= each.total()));
    assertThat(Conclusion.of(review).getFirst()).startsWith("Run larger-pool");
  }

  /** Counters that grow by so much in the window. */
  private static LevelData counting(LevelData level, Map<String, Double> counts) {
    var zero =
        new Readings(counts.keySet().stream().collect(Collectors.toMap(name -> name, _ -> 0.0)));
    var grown = new Readings(counts);
    RoleReadings was = level.service();
    return Levels.withReadings(
        level,
        new RoleReadings(
            was.before(),
            was.opened().with(zero),
            was.closed().with(grown),
            was.after().with(grown)),
        level.backend());
  }
}

package dev.asyncbench.validity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.workload.Fault;
import dev.asyncbench.workload.Route;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class OverloadTest {
  private final Scenario scenario = new Scenario();

  @ParameterizedTest
  @EnumSource(Scenario.Kind.class)
  void oneRouteFallsBehindWhileTheMedianOfAllStaysQuick(Scenario.Kind kind) {
    scenario.kind = kind;
    scenario.mix = Scenario.Mix.ONE_ROUTE_QUEUES;
    scenario.load = 1.5;

    assertThat(judged(Scenario.LIMITED)).containsOnly(Stability.OVERLOADED);
    assertThat(judged(Scenario.OTHER)).containsOnly(Stability.STEADY);
    assertThat(judged(Route.ALL)).containsOnly(Stability.OVERLOADED);
  }

  @ParameterizedTest
  @EnumSource(
      value = Fault.Kind.class,
      names = {"SLOWDOWN", "HANG"})
  void aFaultNeitherHidesOverloadNorPassesForIt(Fault.Kind kind) {
    scenario.faults =
        List.of(new Fault(kind, Scenario.time(0.5), Scenario.time(0.25), Scenario.time(0.001)));

    scenario.load = 1.5;
    assertThat(judged(Route.ALL)).containsOnly(Stability.OVERLOADED);
    scenario.load = 0.5;
    assertThat(judged(Route.ALL)).containsOnly(Stability.STEADY);
  }

  @Test
  void slightOverloadIsUndecidedInAShortWindowAndFoundInALongOne() {
    scenario.kind = Scenario.Kind.POOL;
    scenario.places = 200;
    scenario.meanTime = 0.5;
    scenario.load = 1.03;

    scenario.window = 2;
    assertThat(judged(Route.ALL)).contains(Stability.UNDECIDED).doesNotContain(Stability.STEADY);
    scenario.window = 60;
    assertThat(judged(Route.ALL)).containsOnly(Stability.OVERLOADED);
  }

  @Test
  void aClosedLoopPastItsCeilingSlowsDownAndIsNotOverloaded() {
    scenario.closed = true;
    scenario.load = 1.5;

    assertThat(judged(Route.ALL)).containsOnly(Stability.STEADY);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.4, 0.5, 0.6})
  void aSteadyMixOfQuickAndSlowRequestsKeepsUp(double slowShare) {
    scenario.slowShare = slowShare;
    scenario.places = 100;
    scenario.load = 0.1;

    assertThat(judged(Route.ALL)).containsOnly(Stability.STEADY);
  }

  private List<Stability> judged(String route) {
    return LongStream.range(0, 10)
        .mapToObj(seed -> scenario.assess(scenario.measure(seed)).stability(route))
        .toList();
  }
}

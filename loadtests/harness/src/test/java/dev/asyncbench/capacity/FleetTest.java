package dev.asyncbench.capacity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.workload.Backend;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FleetTest {
  @Test
  void instancesKeepTheHeadroomAndTakeTheirIntervalFromTheCapacitys() {
    Capacities found =
        new Searches(_ -> SimulatedService.pool("pool", 200)).confirming().search(1, 3);
    Estimate rate = found.services().getFirst().rate().orElseThrow();
    var results =
        new Capacities(
            found.run(),
            new Terms(
                Searches.GOAL, Map.of("pool", Searches.NO_CAP), Peak.parse("10000", null, "2.5")));

    Fleet fleet = results.fleet(results.services().getFirst()).orElseThrow();

    double instances = Math.ceil(10_000 / (0.7 * rate.value()));
    assertThat(instances).isBetween(36.0, 42.0);
    assertThat(fleet.instances().orElseThrow())
        .returns(instances, Estimate::value)
        .returns(Math.ceil(10_000 / (0.7 * rate.atLeast())), Estimate::atMost)
        .returns(Math.ceil(10_000 / (0.7 * rate.atMost())), Estimate::atLeast);
    assertThat(fleet.cost().orElseThrow().value()).isEqualTo(instances * 2.5);
    assertThat(CapacityWords.of(results).getFirst())
        .contains("30% of each", "pool needs %.0f instances (".formatted(instances));

    Experiment experiment = found.run().experiment();
    Backend shared = experiment.backends().getFirst();
    Experiment bounded =
        experiment.withBackends(
            List.of(
                new Backend(
                    shared.name(), shared.type(), shared.latency(), 1000, 0, 1, List.of(), null)));
    assertThat(Fleet.of(bounded, fleet.capacity(), results.peak().orElseThrow()).instances())
        .as("the backend allows 2,000 a second")
        .isEmpty();
  }

  @Test
  void aCapacityThatIsALowerBoundGivesAnUpperOne() {
    Capacities found =
        new Searches(_ -> SimulatedService.async("pool")).capped(1000).confirming().search(1, 3);
    Fleet fleet =
        Fleet.of(found.run().experiment(), found.services().getFirst(), new Peak(5000, 0, null));
    assertThat(FleetWords.of(new Peak(5000, 0, null), List.of(fleet)).getFirst())
        .contains("needs at most 6 instances");
  }
}

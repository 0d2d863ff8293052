package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Series;
import dev.asyncbench.analysis.TrialValue;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.report.Block;
import dev.asyncbench.report.Chart;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.report.Page;
import dev.asyncbench.report.Page.Section;
import dev.asyncbench.report.RunPage;
import dev.asyncbench.report.Setup;
import dev.asyncbench.report.WarmupNotes;
import dev.asyncbench.store.NoiseFloor;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.validity.FloorCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The review document of a search. */
final class CapacityPage {

  private CapacityPage() {}

  static Page of(Capacities results) {
    StoredRun run = results.run();
    return new Page(
        CapacityWords.title(results),
        "%s, searched on %s"
            .formatted(
                run.experiment().name(), RunPage.STARTED.format(run.environment().started())),
        List.of(
            new Section(
                "The answer",
                CapacityWords.of(results).stream().<Block>map(Block.Text::new).toList()),
            new Section(
                "Capacity, and the cost there",
                List.of(CapacityTables.summary(results), new Block.Text(rule(results)))),
            new Section("The search", search(results)),
            new Section("The experiment", experiment(run)),
            new Section(
                "What this search does not show", List.of(new Block.Bullets(caveats(results)))),
            new Section("Environment", RunPage.environment(run.environment())),
            new Section("Search again", List.of(new Block.Command(command(results))))));
  }

  private static String rule(Capacities results) {
    return "A rate is held when its measurement is valid, p99 is within %s, at most %s of requests fail, the service is shown to keep up on every route, no queue stays occupied through the second half of the window, and the rate is under the service's ceiling where that is known. Each repeat searches with short probes in a fresh trial. A rate is confirmed when one more trial holds it for longer, with random arrivals, and no crash or stall of the search speaks against it. The capacity is then what the service answered in that window, less a margin for chance, and the other figures are that window's. The 95%% interval comes from the repeats, needs three, and allows for the search's step."
        .formatted(
            Numbers.duration(results.goal().p99()), Numbers.percent(results.goal().maxFailures()));
  }

  private static List<Block> search(Capacities results) {
    List<Block> blocks = new ArrayList<>();
    List<Chart> charts =
        results.services().stream()
            .map(each -> chart(results, each))
            .filter(Chart::drawable)
            .toList();
    if (!charts.isEmpty()) {
      blocks.add(new Block.Charts(charts));
    }
    for (Capacity capacity : results.services()) {
      blocks.add(
          new Block.Folded(
              "Every probe of " + capacity.service().name(),
              List.of(CapacityTables.probes(capacity))));
    }
    return blocks;
  }

  /** One chart a service, since capacities can be orders of magnitude apart. */
  private static Chart chart(Capacities results, Capacity capacity) {
    Map<Double, List<Probe>> byRate =
        capacity.probes().stream()
            .collect(Collectors.groupingBy(Probe::rate, TreeMap::new, Collectors.toList()));
    List<Chart.Mark> marks =
        byRate.values().stream().flatMap(probes -> mark(probes).stream()).toList();
    List<Chart.Mark> goal =
        byRate.keySet().stream()
            .map(rate -> Chart.Mark.at(rate, results.goal().p99Millis()))
            .toList();
    String name = capacity.service().name();
    return new Chart(
        "p99 of %s at each rate tried".formatted(name),
        "The dashed line is the goal. A rate under it can still be missed, for failures, for a queue that does not empty, or for being at the ceiling.",
        new Chart.Axis("requests a second"),
        new Chart.Axis("p99, ms"),
        List.of(
            new Chart.Line(name, results.services().indexOf(capacity), Chart.Style.MEASURED, marks),
            new Chart.Line("goal", Chart.NEUTRAL, Chart.Style.PREDICTED, goal)));
  }

  /** The probes of one rate together; invalid ones only where there is no other. */
  private static Optional<Chart.Mark> mark(List<Probe> probes) {
    boolean valid = probes.stream().anyMatch(Probe::valid);
    List<TrialValue> values =
        probes.stream()
            .filter(probe -> probe.valid() == valid)
            .flatMap(probe -> probe.point().series(Figure.P99).stream())
            .flatMap(series -> series.trials().stream())
            .toList();
    return values.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Chart.Mark.of(
                probes.getFirst().rate(), new Series(Figure.P99, values).estimate(), valid));
  }

  private static List<Block> experiment(StoredRun run) {
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Text(
            "This is the file that the search began from. It chose its own rates, and judged no expectation."));
    blocks.addAll(Setup.blocks(run.experiment()));
    return blocks;
  }

  private static List<String> caveats(Capacities results) {
    StoredRun run = results.run();
    List<String> caveats =
        new ArrayList<>(
            List.of(
                "A rate is known to hold only for as long as it was tried. Slow effects, such as leaks and full collections, can lower capacity, so plan with headroom.",
                "Threads and resident memory are upper bounds where the service had been sent more before they were read.",
                "The intervals cover the variation between repeats on this machine on this day. A capacity that CPU limits does not carry over to another machine."));
    if (run.experiment().backends().stream().anyMatch(backend -> !backend.faults().isEmpty())) {
      caveats.add(
          "A fault keeps its times in a longer window, so it touches a smaller share of a confirmation's requests than of a probe's.");
    }
    if (run.experiment().services().stream()
        .anyMatch(service -> service.traits().followsWorkload())) {
      caveats.add("The built-in models have no framework, TLS or real network to pay for.");
    }
    if (run.experiment().services().stream().anyMatch(service -> !service.traits().restarts())) {
      caveats.add("A url service is not restarted, so its repeats are not independent.");
    }
    if (results.peak().isPresent()) {
      caveats.add(
          "One instance was measured. The count assumes that the peak is spread evenly over instances like it, and that the backends take all of their calls and connections. An instance with no cpus of its own has the service's CPUs of this machine.");
    }
    caveats.addAll(WarmupNotes.of(run));
    NoiseFloor floor = run.noiseFloor();
    if (floor != null && FloorCheck.sound(floor)) {
      caveats.add(
          "Each p99 includes the harness's own delay, which was %s at %s requests a second."
              .formatted(Numbers.millis(floor.errorMillisAt(99)), Numbers.digits(floor.rate())));
    }
    caveats.addAll(run.environment().notes());
    return caveats;
  }

  private static String command(Capacities results) {
    return "asyncbench capacity <this folder>/%s %s%s"
        .formatted(
            RunStore.EXPERIMENT,
            results.goal().flags(),
            results
                .peak()
                .map(
                    peak ->
                        " --peak %s --headroom %s%s"
                            .formatted(
                                Numbers.plain(peak.rate()),
                                Numbers.plain(peak.headroom()),
                                peak.instanceCost() == null
                                    ? ""
                                    : " --instance-cost " + Numbers.plain(peak.instanceCost())))
                .orElse(""));
  }
}

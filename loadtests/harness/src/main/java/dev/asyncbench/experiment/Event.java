package dev.asyncbench.experiment;

import dev.asyncbench.workload.Fault;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * A surge or a fault: something that happens in every window, and from which a service recovers.
 */
public sealed interface Event {
  /** In seconds from the start of the window. */
  double start();

  /** The same. A fault may outlast the window. */
  double end();

  record OfSurge(Variation.Surge surge) implements Event {
    @Override
    public double start() {
      return seconds(surge.from());
    }

    @Override
    public double end() {
      return seconds(surge.until());
    }
  }

  record OfFault(String backend, Fault fault) implements Event {
    @Override
    public double start() {
      return seconds(fault.from());
    }

    @Override
    public double end() {
      return seconds(fault.from().plus(fault.lasting()));
    }
  }

  /** All of an experiment's, in the order that they start. */
  static List<Event> in(Experiment experiment) {
    Stream<Event> faults =
        experiment.backends().stream()
            .flatMap(
                backend ->
                    backend.faults().stream().map(fault -> new OfFault(backend.name(), fault)));
    return Stream.concat(experiment.load().variation().surges().stream().map(OfSurge::new), faults)
        .sorted(Comparator.comparingDouble(Event::start))
        .toList();
  }

  /** Those that can reach a service. */
  static List<Event> in(Experiment experiment, Service service) {
    return in(experiment).stream()
        .filter(event -> !(event instanceof OfFault fault) || service.mayCall(fault.backend))
        .toList();
  }

  /** The times that they fill, in order. Those that are under a second apart count as one. */
  static List<LoadShape.Span> spells(List<Event> events) {
    List<LoadShape.Span> spells = new ArrayList<>();
    for (Event event : events) {
      var spell = new LoadShape.Span(event.start(), event.end());
      if (!spells.isEmpty() && spell.from() < spells.getLast().to() + 1) {
        LoadShape.Span earlier = spells.removeLast();
        spell = new LoadShape.Span(earlier.from(), Math.max(earlier.to(), spell.to()));
      }
      spells.add(spell);
    }
    return spells;
  }

  /** When the last of them ends; there must be one. */
  static double lastEnd(List<Event> events) {
    return events.stream().mapToDouble(Event::end).max().orElseThrow();
  }

  private static double seconds(Duration time) {
    return time.toNanos() / 1e9;
  }
}

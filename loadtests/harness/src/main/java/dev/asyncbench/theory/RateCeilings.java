package dev.asyncbench.theory;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Each bounded resource gives a ceiling: how many there are, over how long a request holds one. */
final class RateCeilings {
  private final List<RateCeiling> found = new ArrayList<>();

  private RateCeilings() {}

  static Optional<RateCeiling> lowest(
      Experiment experiment, Service service, Demand demand, int cpus) {
    var ceilings = new RateCeilings();
    ceilings.add(cpus, "CPU", "", demand.seconds(Held.Cpu.class), RateCeiling.Resource.CPU);
    service.settings().ifPresent(settings -> ceilings.addThreads(settings, demand, cpus));
    experiment.backends().forEach(backend -> ceilings.addBackend(backend, service, demand));
    demand
        .heldSeconds()
        .forEach(
            (resource, seconds) -> {
              if (resource instanceof Held.Permit permit) {
                ceilings.add(
                    permit.max(),
                    "place",
                    " in a limit step",
                    seconds,
                    RateCeiling.Resource.CONNECTIONS);
              }
            });
    return ceilings.found.stream().min(Comparator.comparingDouble(RateCeiling::rate));
  }

  private void addThreads(ModelSettings settings, Demand demand, int cpus) {
    int threads = Objects.requireNonNullElse(settings.threads(), cpus);
    double calls = demand.seconds(Held.Call.class);
    double compute = demand.seconds(Held.Cpu.class);
    Model model = settings.model();
    if (model.threads() == Model.Threads.UNBOUNDED) {
      return;
    }
    double held =
        switch (model.interpreter()) {
          // Forked branches run on other threads, while the request's own thread waits for them.
          case BLOCKING -> demand.meanSeconds();
          case NON_BLOCKING -> model.waitingHoldsPlatformThread() ? calls : compute;
        };
    add(
        threads,
        model.threads() == Model.Threads.LOOPS ? "event loop" : "thread",
        "",
        held,
        RateCeiling.Resource.THREADS);
  }

  private void addBackend(Backend backend, Service service, Demand demand) {
    double alone = demand.heldSeconds().getOrDefault(new Held.Call(backend.name()), 0.0);
    double forEachOther =
        demand.heldSeconds().getOrDefault(new Held.Contention(backend.name()), 0.0);
    Integer places = backend.capacity();
    Integer connections =
        service.settings().map(settings -> settings.connectionsTo(backend)).orElse(null);
    // The backend is only as crowded as the lower of the two limits lets it be.
    int atOnce =
        Stream.concat(Stream.ofNullable(places), Stream.ofNullable(connections))
            .min(Integer::compare)
            .orElse(1);
    double crowded = alone + (atOnce - 1) * forEachOther;
    if (places != null) {
      add(places, "place", " at " + backend.name(), crowded, RateCeiling.Resource.BACKEND);
    }
    if (connections != null) {
      add(
          connections,
          "connection",
          " to " + backend.name(),
          crowded,
          RateCeiling.Resource.CONNECTIONS);
    }
    // However many calls it takes at once, each holds up all the others.
    add(
        1,
        "backend",
        " under contention",
        Math.min(forEachOther, alone),
        RateCeiling.Resource.BACKEND);
  }

  private void add(
      int count, String noun, String where, double seconds, RateCeiling.Resource resource) {
    if (seconds > 0) {
      String millis =
          new BigDecimal(seconds * 1e3, new MathContext(4)).stripTrailingZeros().toPlainString();
      String explanation =
          "%s %s%s%s / %s ms per request"
              .formatted(count, noun, count == 1 ? "" : "s", where, millis);
      found.add(new RateCeiling(count / seconds, resource, explanation));
    }
  }
}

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
import java.util.stream.Stream;

/** Each bounded resource gives a ceiling: how many there are, over how long a request holds one. */
final class RateCeilings {
  private final List<RateCeiling> found = new ArrayList<>();

  private RateCeilings() {}

  /** The lowest first. A pod's quota takes the place of the CPUs that the machine gives. */
  static List<RateCeiling> of(
      Experiment experiment, Service service, Demand demand, int machineCpus) {
    var ceilings = new RateCeilings();
    double cpus = Objects.requireNonNullElse(service.pod().cpus(), (double) machineCpus);
    ceilings.add(cpus, "CPU", "", demand.seconds(Held.Cpu.class), RateCeiling.Resource.CPU);
    service
        .settings()
        .ifPresent(settings -> ceilings.addThreads(settings, demand, (int) Math.ceil(cpus)));
    experiment.backends().forEach(backend -> ceilings.addBackend(backend, service, demand));
    demand.heldSeconds().forEach(ceilings::addStep);
    return ceilings.found.stream().sorted(Comparator.comparingDouble(RateCeiling::rate)).toList();
  }

  private void addStep(Held resource, double seconds) {
    if (resource instanceof Held.Permit permit) {
      add(permit.max(), "place", " in a limit step", seconds, RateCeiling.Resource.CONNECTIONS);
    } else if (resource instanceof Held.Lock lock) {
      add(
          1,
          "lock",
          lock.name() == null ? "" : " named " + lock.name(),
          seconds,
          RateCeiling.Resource.LOCK);
    }
  }

  private void addThreads(ModelSettings settings, Demand demand, int cpus) {
    int threads = Objects.requireNonNullElse(settings.threads(), cpus);
    double calls = demand.seconds(Held.Call.class);
    double compute = demand.seconds(Held.Cpu.class);
    Model model = settings.model();
    boolean onContext = settings.context() == ModelSettings.Context.SINGLE_THREAD;
    if (onContext) {
      add(
          1,
          "thread",
          "",
          model.interpreter() == Model.Interpreter.BLOCKING ? demand.meanSeconds() : compute,
          RateCeiling.Resource.THREADS);
    }
    // .NET's pool has no ceiling, though it may take minutes to grow.
    if (model.threads() == Model.Threads.UNBOUNDED
        || model.threads() == Model.Threads.THREAD_POOL) {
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
          crowded + demand.heldSeconds().getOrDefault(new Held.IdleConnection(backend.name()), 0.0),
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
      double count, String noun, String where, double seconds, RateCeiling.Resource resource) {
    if (seconds > 0) {
      String millis =
          new BigDecimal(seconds * 1e3, new MathContext(4)).stripTrailingZeros().toPlainString();
      String explanation =
          "%s %s%s%s / %s ms per request"
              .formatted(
                  BigDecimal.valueOf(count).stripTrailingZeros().toPlainString(),
                  noun,
                  count == 1 ? "" : "s",
                  where,
                  millis);
      found.add(new RateCeiling(count / seconds, resource, explanation));
    }
  }
}

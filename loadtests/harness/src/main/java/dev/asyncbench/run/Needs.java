package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.Traits;
import dev.asyncbench.machine.Resource;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.role.Clients;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.theory.Theory;
import dev.asyncbench.workload.ModelSettings;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** What an experiment needs of the machine when its services keep up, by Little's law. */
public final class Needs {
  /** Arrivals bunch, so the peak in flight is above the mean. */
  private static final double PEAK_OVER_MEAN = 1.1;

  private static final int SPARE = 150;

  /** The generator's jars, and the connections that its warm-up and the noise floor leave open. */
  private static final int HARNESS_DESCRIPTORS = 600;

  private static final int BASE_MEGABYTES = 900;
  private static final double MEGABYTES_PER_REQUEST = 0.06;
  private static final double MEGABYTES_PER_THREAD = 0.15;

  private final Map<Resource, Need> needs = new EnumMap<>(Resource.class);

  private record Need(long amount, String why) {}

  private Needs() {}

  public static Needs of(Experiment experiment) {
    var needs = new Needs();
    Load load = experiment.load();
    for (Service service : experiment.services()) {
      LoadShape highest = load.shapes().getLast();
      needs.add(service, Theory.of(experiment, service), highest);
      if (!load.openLoop() && load.clients().connections() == Clients.Connections.EACH) {
        String why = "each of %.0f users keeps a connection".formatted(highest.peak());
        needs.atLeast(Resource.DESCRIPTORS, highest.peak() + HARNESS_DESCRIPTORS, why);
        needs.atLeast(Resource.PORTS, highest.peak() + SPARE, why);
      }
    }
    return needs;
  }

  /** What this machine lacks for one service at one rate, such as "file descriptors". */
  public static Optional<String> lackAt(Service service, Theory theory, double rate) {
    var needs = new Needs();
    needs.add(service, theory, new LoadShape.Rate(rate, LoadOrder.Arrivals.EVEN));
    return needs.needs.entrySet().stream()
        .filter(
            need ->
                need.getKey()
                    .limit()
                    .filter(limit -> limit.amount() < need.getValue().amount())
                    .isPresent())
        .map(need -> need.getKey().noun())
        .findFirst();
  }

  private void add(Service service, Theory theory, LoadShape shape) {
    double level = shape.peak();
    double requests = theory.inFlight(level).orElse(shape.openLoop() ? 0 : level) * PEAK_OVER_MEAN;
    double calls = theory.callsInFlight(level).orElse(0) * PEAK_OVER_MEAN;
    double threads = threads(service, Math.max(requests, calls));
    String why =
        String.format(
            Locale.ROOT,
            "%s would have about %.0f requests and %.0f backend calls in flight",
            service.name(),
            requests,
            calls);
    atLeast(Resource.DESCRIPTORS, requests + calls + SPARE, why);
    atLeast(Resource.DESCRIPTORS, Math.max(requests, calls) + HARNESS_DESCRIPTORS, why);
    atLeast(Resource.PORTS, Math.max(requests, calls) + SPARE, why);
    atLeast(Resource.THREADS, threads + SPARE, why);
    atLeast(
        Resource.MEMORY,
        BASE_MEGABYTES + requests * MEGABYTES_PER_REQUEST + threads * MEGABYTES_PER_THREAD,
        why);
  }

  /** Says at once all that this machine lacks. */
  void check(Function<Resource, Optional<Resource.Limit>> limits) {
    List<String> lacks = new ArrayList<>();
    needs.forEach(
        (resource, need) ->
            limits
                .apply(resource)
                .filter(limit -> limit.amount() < need.amount())
                .ifPresent(limit -> lacks.add(lack(resource, need, limit))));
    if (!lacks.isEmpty()) {
      throw new HarnessFailure(
          "This machine cannot run the experiment's highest level.\n" + String.join("\n", lacks));
    }
  }

  private static String lack(Resource resource, Need need, Resource.Limit limit) {
    long atAnyLoad =
        switch (resource) {
          case DESCRIPTORS -> HARNESS_DESCRIPTORS;
          case MEMORY -> BASE_MEGABYTES;
          case PORTS, THREADS, BACKLOG -> SPARE;
        };
    String advice =
        limit.amount() > atAnyLoad
            ? need.why() + ".\n  Lower the load, or"
            : "asyncbench itself needs " + atAnyLoad + ", whatever the load.\n  To get more";
    return "It needs %d %s and has %d: %s: %s"
        .formatted(
            need.amount(),
            resource.noun(),
            limit.amount(),
            advice,
            limit.fixFor(2 * need.amount()));
  }

  private void atLeast(Resource resource, double amount, String why) {
    needs.merge(
        resource,
        new Need((long) Math.ceil(amount), why),
        (one, other) -> one.amount() >= other.amount() ? one : other);
  }

  private static double threads(Service service, double waiting) {
    return service
        .settings()
        .map(ModelSettings::threads)
        .map(size -> Math.min(size, waiting))
        .orElse(
            EnumSet.of(Traits.Wait.OWN_THREAD, Traits.Wait.GROWING_POOL_THREAD)
                    .contains(service.traits().waitHolds())
                ? waiting
                : 0);
  }
}

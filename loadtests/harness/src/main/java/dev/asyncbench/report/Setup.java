package dev.asyncbench.report;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.experiment.Pod;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.report.Table.Cell;
import dev.asyncbench.report.Table.Column;
import dev.asyncbench.role.Clients;
import dev.asyncbench.role.Json;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Fault;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What was run: the services, their workloads, the backends and the load. */
public final class Setup {
  private Setup() {}

  public static List<Block> blocks(Experiment experiment) {
    List<Block> blocks = new ArrayList<>();
    blocks.add(new Block.Text(load(experiment)));
    if (experiment.changesOverTime()) {
      blocks.add(new Block.Text(EventWords.whatHappens(experiment)));
    }
    clients(experiment.load()).ifPresent(words -> blocks.add(new Block.Text(words)));
    Map<List<Route>, List<String>> byRoutes = new LinkedHashMap<>();
    for (Service service : experiment.services()) {
      byRoutes.computeIfAbsent(service.routes(), _ -> new ArrayList<>()).add(service.name());
    }
    byRoutes.forEach((routes, names) -> blocks.addAll(diagrams(experiment, routes, names)));
    Stream<List<Cell>> services =
        experiment.services().stream()
            .map(
                each ->
                    List.of(
                        Cell.of(each.name()),
                        Cell.of(service(each), Words.list(Libraries.of(experiment, each)))));
    Stream<List<Cell>> backends =
        experiment.backends().stream()
            .map(each -> List.of(Cell.of(each.name()), Cell.of(backend(each), source(each))));
    blocks.add(
        new Table(
            List.of(Column.text("Name"), Column.text("Set up as")),
            Stream.concat(services, backends).toList()));
    blocks.addAll(Requests.table(experiment).stream().toList());
    return blocks;
  }

  static String load(Experiment experiment) {
    Load load = experiment.load();
    String pattern =
        switch (load.shapes().getFirst()) {
          case LoadShape.Users users ->
              "a closed loop, with %s to think".formatted(Numbers.duration(users.think()));
          case LoadShape.Rate rate ->
              "an open loop, with %s arrivals"
                  .formatted(rate.arrivals() == LoadOrder.Arrivals.POISSON ? "Poisson" : "even");
        };
    return "The load is %s: %s, measured for %s at each level. A request is given up after %s. %s for each service, from seed %s."
        .formatted(
            pattern,
            Words.levels(load, load.levels()),
            Numbers.duration(load.duration()),
            Numbers.duration(load.timeout()),
            experiment.precision() == null
                ? Words.count(experiment.repeats(), "trial")
                : PrecisionWords.repeats(experiment) + " trials",
            experiment.seed());
  }

  private static Optional<String> clients(Load load) {
    Clients clients = load.clients();
    List<String> habits = new ArrayList<>();
    if (clients.retries() > 0) {
      habits.add(
          "sends a failed request again up to %s, after a pause of %s"
              .formatted(
                  Words.count(clients.retries(), "time"), Numbers.duration(clients.backoff())));
    }
    if (clients.bandwidth() != null) {
      habits.add("reads %s a second".formatted(Words.count(clients.bandwidth(), "byte")));
    }
    if (clients.connections() == Clients.Connections.EACH) {
      habits.add(
          load.openLoop() ? "opens a connection for its request" : "keeps a connection of its own");
    }
    return habits.isEmpty()
        ? Optional.empty()
        : Optional.of("Each client " + Words.list(habits) + ".");
  }

  static String latency(Latency latency) {
    return switch (latency) {
      case Latency.Fixed fixed -> Numbers.duration(fixed.duration());
      case Latency.LogNormal tail ->
          "p50 %s, p99 %s".formatted(Numbers.duration(tail.p50()), Numbers.duration(tail.p99()));
      case Latency.Measured samples ->
          "sampled, %s to %s"
              .formatted(
                  Numbers.millis(samples.nanos().getFirst() / 1e6),
                  Numbers.millis(samples.nanos().getLast() / 1e6));
    };
  }

  /** How a backend's latency file was understood; empty if it has none. */
  private static String source(Backend backend) {
    if (!(backend.latency() instanceof Latency.Measured measured) || measured.source().isEmpty()) {
      return "";
    }
    return "p50 %s, p99 %s. Read from %s"
        .formatted(
            Numbers.millis(measured.nanosAt(0.5) / 1e6),
            Numbers.millis(measured.nanosAt(0.99) / 1e6),
            measured.source());
  }

  private static List<Diagram> diagrams(
      Experiment experiment, List<Route> routes, List<String> names) {
    double weights = routes.stream().mapToDouble(Route::weight).sum();
    List<Diagram> diagrams = new ArrayList<>();
    for (Route route : routes) {
      Step workload = route.workload();
      if (workload != null) {
        String which =
            routes.size() == 1
                ? ""
                : " on route %s (%s of the load)"
                    .formatted(route.name(), Numbers.percent(route.weight() / weights));
        diagrams.add(
            new Diagram(
                "A request to " + Words.list(names) + which,
                "wrapper",
                List.of(Diagram.of(workload, experiment))));
      }
    }
    return diagrams;
  }

  static String service(Service service) {
    Pod pod = service.pod();
    return kind(service)
        + (service.login() == null ? "" : ", with a login before each trial")
        + (pod.limited() ? ", in a pod of " + PodWords.limits(pod) : "")
        + (pod.jvm().isEmpty() ? "" : ", with the JVM flags " + command(pod.jvm()));
  }

  private static String kind(Service service) {
    return switch (service.kind()) {
      case Service.AtUrl running -> "your own service, already running at " + running.url();
      case Service.Program program ->
          "your own program, started for each trial: " + command(program.command());
      case Service.Image image ->
          "your own image, started for each trial: "
              + command(
                  Stream.concat(Stream.of(image.reference()), image.arguments().stream()).toList());
      case Service.BuiltIn(ModelSettings settings) -> model(settings);
    };
  }

  private static String model(ModelSettings settings) {
    List<String> parts = new ArrayList<>(List.of("model " + settings.model().key()));
    if (settings.threads() != null) {
      parts.add(Words.count(settings.threads(), "thread"));
    }
    if (settings.queue() != null) {
      parts.add("a queue of " + Numbers.whole(settings.queue()));
    }
    if (settings.connections() != null) {
      parts.add(Words.count(settings.connections(), "connection"));
    }
    settings
        .connectionsByBackend()
        .forEach((backend, most) -> parts.add(Words.count(most, "connection") + " to " + backend));
    if (settings.connectionWait() != null) {
      parts.add(
          "a wait of up to %s for a connection"
              .formatted(Numbers.duration(settings.connectionWait())));
    }
    if (settings.minThreads() != null) {
      parts.add("a minimum of " + Words.count(settings.minThreads(), "thread"));
    }
    if (settings.context() == ModelSettings.Context.SINGLE_THREAD) {
      parts.add("on a SynchronizationContext with one thread");
    }
    if (settings.choosesContinuation()) {
      parts.add("continuation: " + Words.word(settings.continuation()));
    }
    return String.join(", ", parts);
  }

  /** An argument is quoted where it could be taken for two, or for none. */
  private static String command(List<String> words) {
    return words.stream()
        .map(word -> word.matches("[^\\s\"]+") ? word : Json.write(word))
        .collect(Collectors.joining(" "));
  }

  static String backend(Backend backend) {
    List<String> parts = new ArrayList<>();
    parts.add(backend.type() == Backend.Type.HTTP ? "HTTP backend" : "PostgreSQL backend");
    parts.add(latency(backend.latency()));
    parts.add("replies of " + Words.count(backend.size(), "byte"));
    if (backend.capacity() != null) {
      parts.add(
          backend.hasHotRow()
              ? "every query locks the same row"
              : Words.count(backend.capacity(), "call") + " at once");
    }
    if (backend.errors() > 0) {
      parts.add(Numbers.percent(backend.errors()) + " errors");
    }
    if (backend.abandoned() == Backend.Abandoned.SERVED) {
      parts.add("serves abandoned calls");
    }
    if (backend.contention().isPositive()) {
      parts.add(Numbers.duration(backend.contention()) + " more for each other call being served");
    }
    for (Fault fault : backend.faults()) {
      parts.add(
          "%s%s from %s for %s"
              .formatted(
                  Words.word(fault.kind()),
                  fault.kind() == Fault.Kind.SLOWDOWN
                      ? " by " + Numbers.duration(fault.extra())
                      : fault.kind() == Fault.Kind.ERRORS
                          ? " in " + Numbers.percent(fault.share()) + " of calls"
                          : "",
                  Numbers.duration(fault.from()),
                  Numbers.duration(fault.lasting())));
    }
    return String.join(", ", parts);
  }
}

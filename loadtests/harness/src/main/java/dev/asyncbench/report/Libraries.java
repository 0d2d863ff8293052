package dev.asyncbench.report;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.Step;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The server and clients of each built-in service, which are measured along with its threading. */
final class Libraries {
  private Libraries() {}

  /** Those that the service's workloads really use; empty for a user's service. */
  static List<String> of(Experiment experiment, Service service) {
    return service.settings().stream()
        .flatMap(
            settings ->
                Stream.concat(
                    Stream.of(server(settings.model())),
                    called(experiment, service).map(type -> client(settings.model(), type))))
        .distinct()
        .toList();
  }

  /** A sentence that names them, if they are not the same in all built-in services. */
  static Optional<String> differences(Experiment experiment) {
    Map<List<String>, List<String>> users = new LinkedHashMap<>();
    for (Service service : experiment.services()) {
      List<String> libraries = of(experiment, service);
      if (!libraries.isEmpty()) {
        users.computeIfAbsent(libraries, _ -> new ArrayList<>()).add(service.name());
      }
    }
    List<String> groups = new ArrayList<>();
    users.forEach(
        (libraries, names) ->
            groups.add(
                Words.list(names)
                    + (names.size() == 1 ? " uses " : " use ")
                    + Words.list(libraries)));
    return groups.size() < 2
        ? Optional.empty()
        : Optional.of(
            "The libraries differ too, and are part of what was measured: %s."
                .formatted(String.join("; ", groups)));
  }

  private static Stream<Backend.Type> called(Experiment experiment, Service service) {
    Set<String> names =
        service
            .steps()
            .filter(Step.Call.class::isInstance)
            .map(step -> ((Step.Call) step).backend())
            .collect(Collectors.toSet());
    return experiment.backends().stream()
        .filter(backend -> names.contains(backend.name()))
        .map(Backend::type);
  }

  private static String server(Model model) {
    return switch (model.server()) {
      case UNDERTOW -> "Undertow";
      case NETTY -> "Netty";
      case KESTREL -> "Kestrel";
    };
  }

  private static String client(Model model, Backend.Type type) {
    boolean http = type == Backend.Type.HTTP;
    return switch (model.client()) {
      case HTTPCLIENT_CLASSIC -> http ? "HttpClient classic" : "JDBC with HikariCP";
      case HTTPCLIENT_ASYNC -> http ? "HttpClient async" : "Vert.x SQL client";
      case NETTY -> http ? "Netty" : "Vert.x SQL client";
      case DOTNET -> ".NET's HttpClient";
    };
  }
}

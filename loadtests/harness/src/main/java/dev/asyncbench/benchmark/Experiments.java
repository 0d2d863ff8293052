package dev.asyncbench.benchmark;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The benchmark's experiments: one call to one backend, under whichever services and load. */
final class Experiments {
  static final String BACKEND = "slow";
  static final Duration LATENCY = Duration.ofMillis(100);
  static final int RATE = 1000;

  private static final List<Route> ROUTES = List.of(Route.only(new Step.Call(BACKEND)));

  private Experiments() {}

  static Service of(Model model) {
    return new Service(model.key(), new Service.BuiltIn(ModelSettings.defaults(model)), ROUTES);
  }

  static Service nginx(Path script, String job) {
    return new Service(
        "nginx-" + job, new Service.Program(List.of("sh", script.toString(), job), null), ROUTES);
  }

  static List<Backend> backends(Duration latency) {
    return List.of(Backend.healthy(BACKEND, new Latency.Fixed(latency)));
  }

  /** For a generator that is sent straight at the backend. */
  static LoadOrder order(String url, LoadOrder.Pattern pattern, Duration leadIn, Duration window) {
    return new LoadOrder(
        List.of(new LoadOrder.Target(url, Route.only(null))),
        List.of(),
        pattern,
        leadIn,
        window,
        Duration.ofSeconds(10),
        1);
  }

  /** Puts a peer's script into a folder, and gives its absolute path. */
  static Path unpack(String script, Path folder) throws IOException {
    Path file = Files.createDirectories(folder.toAbsolutePath()).resolve(script);
    try (InputStream source = requireNonNull(Experiments.class.getResourceAsStream(script))) {
      Files.copy(source, file);
    }
    return file;
  }

  static Experiment experiment(
      String name,
      List<Service> services,
      Duration latency,
      double rate,
      Duration window,
      int repeats) {
    var load =
        new Load(
            Load.Unit.RPS,
            List.of(rate),
            LoadOrder.Arrivals.POISSON,
            Duration.ZERO,
            window,
            Duration.ofSeconds(10),
            null,
            null);
    return new Experiment(name, "", backends(latency), services, load, repeats, 1, List.of());
  }
}

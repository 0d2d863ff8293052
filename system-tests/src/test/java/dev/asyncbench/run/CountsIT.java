package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.experiment.Secrets;
import dev.asyncbench.machine.MachineLock;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.placement.LocalPlacement;
import dev.asyncbench.placement.Placement;
import dev.asyncbench.placement.Running;
import dev.asyncbench.placement.RunningRole;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.Role;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.validity.Problem;
import dev.asyncbench.validity.Validity;
import dev.asyncbench.workload.Backend;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Puts strangers into a real trial: an impostor for the backend, and a second client. */
class CountsIT {
  @TempDir Path folder;

  private final Secrets secrets = new Secrets(Map.of());
  private Map<String, String> backendAddresses = null;
  private RunningRole service;

  @Test
  void aWrongReplyAndAnUncountedRequestAreBothReported() throws Exception {
    Experiment experiment =
        ExperimentReader.read(
            Files.writeString(
                folder.resolve("e.yaml"),
                """
        backends:
          slow: { latency: 10ms }
        workload: { call: slow }
        services:
          netty: { model: netty }
        load: { rates: 20, duration: 1s, warmup: 0s }
        """));
    HttpServer impostor =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 100);
    impostor.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(200, Backend.DEFAULT_SIZE);
            exchange.getResponseBody().write(new byte[Backend.DEFAULT_SIZE]);
          }
        });
    impostor.start();
    try (MachineLock _ = MachineLock.acquire(_ -> {});
        Placement placement = new Rewiring();
        Rig rig = Rigs.start(experiment, placement, secrets);
        HttpClient stranger =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build()) {
      try (var trial = Rigs.trial(rig, experiment.baseline())) {
        assertThat(countProblems(experiment, trial)).isEmpty();

        URI address = URI.create(service.ready().addresses().get(Role.SERVICE));
        CompletableFuture<?> visit =
            CompletableFuture.runAsync(
                    () -> {}, CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS))
                .thenCompose(
                    _ ->
                        stranger.sendAsync(
                            HttpRequest.newBuilder(address).build(),
                            HttpResponse.BodyHandlers.discarding()));
        assertThat(countProblems(experiment, trial))
            .containsExactly(
                "the generator sent 40 requests and gave up on 0, but the service answered 41");
        visit.join();
      }
      backendAddresses = Map.of("slow", "http://127.0.0.1:" + impostor.getAddress().getPort());
      try (var trial = Rigs.trial(rig, experiment.baseline())) {
        assertThat(countProblems(experiment, trial))
            .containsExactly("40 replies had the wrong content");
      }
    } finally {
      impostor.stop(0);
    }
  }

  private static List<String> countProblems(Experiment experiment, RunningTrial trial) {
    LevelData level = trial.measure(Rigs.firstLevel(experiment));
    return Validity.assess(experiment, trial.soFar(), level).problems().stream()
        .filter(problem -> problem.kind() == Problem.Kind.COUNTS_DIFFER)
        .map(Problem::seen)
        .toList();
  }

  /** Local processes, with the service sent to other backends when the test says so. */
  private final class Rewiring implements Placement {
    private final Placement local = new LocalPlacement(Installation.find(), secrets);

    @Override
    public RunningRole start(Assignment assignment) {
      if (assignment instanceof Assignment.OfService asked) {
        service =
            local.start(
                new Assignment.OfService(
                    asked.station(),
                    asked.settings(),
                    asked.routes(),
                    asked.backends(),
                    backendAddresses == null ? asked.addresses() : backendAddresses,
                    asked.callTimeout(),
                    asked.workPerMicro()));
        return service;
      }
      return local.start(assignment);
    }

    @Override
    public Running start(List<String> command, Map<String, String> environment) {
      return local.start(command, environment);
    }

    @Override
    public Map<String, String> facts() {
      return local.facts();
    }

    @Override
    public List<String> notes() {
      return local.notes();
    }

    @Override
    public void close() {
      local.close();
    }
  }
}

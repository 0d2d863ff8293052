package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Secrets;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.placement.LocalPlacement;
import dev.asyncbench.placement.Placement;
import dev.asyncbench.placement.RunningRole;
import dev.asyncbench.placement.UserEnvironment;
import dev.asyncbench.role.Role;
import dev.asyncbench.workload.Backend;
import java.io.PrintWriter;
import java.time.Duration;

/** One service and its backends, left running for a person to poke at. */
public final class Showroom {
  private Showroom() {}

  /** Prints the addresses and blocks. It sends no load, so it does not take the machine's lock. */
  public static void serve(
      Experiment experiment, Service service, boolean allowRemote, PrintWriter out) {
    var secrets = new Secrets(UserEnvironment.variables());
    Destinations.check(experiment, secrets, allowRemote);
    try (Placement placement = new LocalPlacement(Installation.find(), secrets)) {
      var stage = new Stage(experiment, experiment.name(), placement, secrets);
      RunningRole role = stage.start(service, service.settings().orElseThrow());
      out.printf("%s (%s) is serving. Press Ctrl-C to stop.%n", service.name(), service.modelKey());
      service
          .routes()
          .forEach(
              route ->
                  out.println(
                      "  route    " + role.ready().addresses().get(Role.SERVICE) + route.path()));
      out.println("  metrics  http://127.0.0.1:" + role.ready().metricsPort() + "/metrics");
      experiment.backends().stream()
          .filter(backend -> backend.type() == Backend.Type.HTTP)
          .forEach(
              backend ->
                  out.println(
                      "  backend  "
                          + stage.backendAddresses().get(backend.name())
                          + "/  ("
                          + backend.name()
                          + ")"));
      while (true) {
        // Asking is what reports a role that has died.
        role.read();
        stage.backend().read();
        Pause.of(Duration.ofSeconds(1));
      }
    }
  }
}

package dev.asyncbench.benchmark;

import dev.asyncbench.experiment.Secrets;
import dev.asyncbench.machine.CpuPlan;
import dev.asyncbench.machine.ProcessProbe;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.placement.LocalPlacement;
import dev.asyncbench.placement.RoleKind;
import dev.asyncbench.placement.RunningRole;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.workload.Backend;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** What an ordinary Gatling simulation spends on a request once it is warm, on the same CPUs. */
final class StockGatling {
  private static final Duration WARM_UP = Duration.ofSeconds(25);
  private static final Duration WINDOW = Duration.ofSeconds(5);

  private StockGatling() {}

  static double microsARequest(List<Backend> backends, Path directory)
      throws IOException, InterruptedException {
    Installation installation = Installation.find();
    CpuPlan cpus = CpuPlan.forThisMachine();
    try (var placement = new LocalPlacement(installation, new Secrets(Map.of()))) {
      RunningRole backend =
          placement.start(new Assignment.OfBackend(RoleKind.BACKEND.station(Map.of()), backends));
      var builder =
          new ProcessBuilder(
              installation.java().toString(),
              "-Xmx1g",
              "-XX:-UseDynamicNumberOfCompilerThreads",
              "--add-opens=java.base/java.lang=ALL-UNNAMED",
              "-Durl=" + backend.ready().addresses().get(Trials.BACKEND),
              "-Drate=" + Trials.RATE,
              "-Dseconds=" + WARM_UP.plus(WINDOW).toSeconds(),
              "-Dresults=" + directory.resolve("stock-gatling"),
              "-cp",
              installation.jar("generator").toString(),
              "dev.asyncbench.generator.StockLoad");
      Process gatling =
          cpus.start(
              builder
                  .redirectErrorStream(true)
                  .redirectOutput(directory.resolve("stock-gatling.log").toFile()),
              cpus.generator());
      try {
        Thread.sleep(WARM_UP);
        ProcessProbe probe = ProcessProbe.of(gatling.toHandle(), cpus.generator(), false);
        Readings callsBefore = backend.read();
        Readings before = probe.read();
        Thread.sleep(WINDOW);
        double calls = backend.read().since(callsBefore, Meters.BACKEND_CALLS).orElseThrow();
        return Costs.workSeconds(before, probe.read()) * 1e6 / calls;
      } finally {
        gatling.destroyForcibly().waitFor();
      }
    } finally {
      // Closing a placement frees the runner's own threads, and the benchmark's runner is still at
      // work.
      cpus.move(ProcessHandle.current().pid(), cpus.backend());
    }
  }
}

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
import dev.asyncbench.role.Command;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.Share;
import dev.asyncbench.workload.Backend;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * What our generator and an ordinary Gatling simulation spend on a request. They send the same load
 * to one backend, at the same time and on the same CPUs, so the machine's moods touch both alike.
 *
 * @param ours in microseconds of CPU time, as is the other
 */
record Generators(double ours, double stock) {
  private static final Duration START_UP = Duration.ofSeconds(5);
  private static final Duration WARM_UP = Duration.ofSeconds(60);
  private static final Duration WINDOW = Duration.ofSeconds(10);

  static Generators measure(List<Backend> backends, Path directory)
      throws IOException, InterruptedException {
    Installation installation = Installation.find();
    CpuPlan cpus = CpuPlan.forThisMachine();
    try (var placement = new LocalPlacement(installation, new Secrets(Map.of()))) {
      RunningRole backend =
          placement.start(new Assignment.OfBackend(RoleKind.BACKEND.station(Map.of()), backends));
      RunningRole ours =
          placement.start(new Assignment.OfGenerator(RoleKind.GENERATOR.station(Map.of())));
      String url = backend.ready().addresses().get(Experiments.BACKEND) + "/";
      Process stock = cpus.start(stockSimulation(installation, url, directory), cpus.generator());
      try {
        // As the stock one does below. Our optimiser yields to all else, and would starve here.
        ours.lendCpusToCompiler(true);
        ours.ask(new Command.StartLoad(order(url), Share.WHOLE));
        ProcessProbe probe = awaitWarm(stock, cpus);
        Readings callsBefore = backend.read();
        Readings oursBefore = ours.read();
        Readings stockBefore = probe.read();
        Thread.sleep(WINDOW);
        double calls = backend.read().since(callsBefore, Meters.BACKEND_CALLS).orElseThrow();
        Readings oursAfter = ours.read();
        double ourCalls = oursAfter.since(oursBefore, Meters.GENERATOR_OK).orElseThrow();
        return new Generators(
            Costs.workSeconds(oursBefore, oursAfter) * 1e6 / ourCalls,
            Costs.workSeconds(stockBefore, probe.read()) * 1e6 / (calls - ourCalls));
      } finally {
        stock.destroyForcibly().waitFor();
      }
    } finally {
      // Closing a placement frees the runner's own threads, and the benchmark's runner is still at
      // work.
      cpus.stepAside();
    }
  }

  private static ProcessProbe awaitWarm(Process stock, CpuPlan cpus) throws InterruptedException {
    Thread.sleep(START_UP);
    ProcessProbe probe = ProcessProbe.of(stock.toHandle(), cpus.generator(), false);
    probe.lendCpusToCompiler(true);
    Thread.sleep(WARM_UP.minus(START_UP));
    return probe;
  }

  private static LoadOrder order(String url) {
    return Experiments.order(
        url,
        new LoadOrder.Open(Experiments.RATE, LoadOrder.Arrivals.POISSON),
        WARM_UP.minus(WINDOW),
        WINDOW.multipliedBy(3));
  }

  private static ProcessBuilder stockSimulation(
      Installation installation, String url, Path directory) {
    return new ProcessBuilder(
            installation.java().toString(),
            "-Xmx1g",
            "-XX:-UseDynamicNumberOfCompilerThreads",
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "-Durl=" + url,
            "-Drate=" + Experiments.RATE,
            "-Dseconds=" + WARM_UP.plus(WINDOW.multipliedBy(2)).toSeconds(),
            "-Dresults=" + directory.resolve("stock-gatling"),
            "-cp",
            installation.jar("generator").toString(),
            "dev.asyncbench.generator.StockLoad")
        .redirectErrorStream(true)
        .redirectOutput(directory.resolve("stock-gatling.log").toFile());
  }
}

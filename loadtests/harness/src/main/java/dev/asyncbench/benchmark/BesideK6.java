package dev.asyncbench.benchmark;

import dev.asyncbench.experiment.Secrets;
import dev.asyncbench.machine.CpuPlan;
import dev.asyncbench.machine.ProcessProbe;
import dev.asyncbench.machine.Shutdown;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.placement.Launch;
import dev.asyncbench.placement.LocalPlacement;
import dev.asyncbench.placement.RoleKind;
import dev.asyncbench.placement.RunningRole;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.role.Answer;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.Json;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.role.Share;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.HdrHistogram.Histogram;
import tools.jackson.databind.JsonNode;

/**
 * Our generator and k6, each sending evenly spaced requests straight to the backend. They take
 * turns on the CPUs that a service would have, since k6 can fill one by itself.
 */
public final class BesideK6 {
  private static final List<Integer> RATES = List.of(1000, 5000);
  private static final Duration COMPILING = Duration.ofSeconds(30);
  private static final Duration WARM_UP = Duration.ofSeconds(5);
  private static final Duration WINDOW = Duration.ofSeconds(10);
  private static final Duration OVERRUN = Duration.ofSeconds(1);
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  /** What one generator spent, and how many requests a second the backend got from it. */
  private record Cost(double micros, double rate) {}

  /** The errors are the latency that it reported, less the backend's, in milliseconds. */
  private record Result(Cost cost, double medianError, double p99Error) {}

  private final CpuPlan cpus = CpuPlan.forThisMachine();
  private final RunningRole backend;
  private final String url;

  private BesideK6(RunningRole backend) {
    this.backend = backend;
    url = backend.ready().addresses().get(Experiments.BACKEND) + "/";
  }

  private static boolean installed() {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, "k6")));
  }

  /** Gives no score where k6 is not installed. */
  public static List<Score> measure(Path directory, Consumer<String> progress)
      throws IOException, InterruptedException {
    if (!installed()) {
      progress.accept("k6 is not on the PATH, so the generator is not compared with it.");
      return List.of();
    }
    progress.accept("comparing the generator with k6");
    Path script = Experiments.unpack("k6.js", directory.resolve("k6"));
    try (var placement = new LocalPlacement(Installation.find(), new Secrets(Map.of()))) {
      var both =
          new BesideK6(
              placement.start(
                  new Assignment.OfBackend(
                      RoleKind.BACKEND.station(Map.of()),
                      Experiments.backends(Experiments.LATENCY))));
      Launch usual = placement.usualLaunch(RoleKind.GENERATOR);
      RunningRole ours =
          placement.start(
              new Assignment.OfGenerator(RoleKind.GENERATOR.station(Map.of())),
              new Launch(usual.runtime(), both.cpus.service(), usual.heap(), usual.flags()));
      ours.lendCpusToCompiler(true);
      both.ofOurs(ours, RATES.getLast(), COMPILING);
      ours.lendCpusToCompiler(false);
      List<Score> scores = new ArrayList<>();
      for (int rate : RATES) {
        scores.addAll(scores(rate, both.ofOurs(ours, rate, WARM_UP), both.ofK6(script, rate)));
      }
      return scores;
    } finally {
      // Closing a placement frees the runner's own threads, and the runner is still at work.
      CpuPlan.forThisMachine().stepAside();
    }
  }

  private Result ofOurs(RunningRole generator, int rate, Duration warmUp)
      throws InterruptedException {
    var pattern = new LoadOrder.Open(rate, LoadOrder.Arrivals.EVEN);
    generator.ask(
        new Command.StartLoad(
            Experiments.order(url, pattern, warmUp, WINDOW.plus(OVERRUN)), Share.WHOLE));
    Thread.sleep(warmUp);
    Cost cost = costOf(generator::readOs);
    LoadResult result = null;
    while (result == null) {
      result = ((Answer.Load) generator.ask(new Command.AwaitLoad(OVERRUN))).result();
    }
    Histogram latency = result.total().latency();
    return new Result(
        cost,
        error(latency.getValueAtPercentile(50) / 1e6),
        error(latency.getValueAtPercentile(99) / 1e6));
  }

  private Result ofK6(Path script, int rate) throws IOException, InterruptedException {
    Path summary = script.resolveSibling(rate + ".json");
    Path log = script.resolveSibling(rate + ".log");
    var builder =
        new ProcessBuilder("k6", "run", "--quiet", "--no-usage-report", script.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "URL", url,
                "NO_PROXY", "*",
                "RATE", Integer.toString(rate),
                "WARM_UP", Long.toString(WARM_UP.toSeconds()),
                "SECONDS", Long.toString(WARM_UP.plus(WINDOW).plus(OVERRUN).toSeconds()),
                "SUMMARY", summary.toString()));
    Readings idle = backend.read();
    Process k6 = cpus.start(builder, cpus.service());
    try (var _ = Shutdown.hook(k6::destroyForcibly)) {
      // It makes its users before it sends anything.
      while (k6.isAlive() && backend.read().since(idle, Meters.BACKEND_CALLS).orElse(0) == 0) {
        Thread.sleep(100);
      }
      Thread.sleep(WARM_UP);
      Cost cost = costOf(ProcessProbe.of(k6.toHandle(), cpus.service(), false)::read);
      if (!k6.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS) || !Files.exists(summary)) {
        throw new HarnessFailure("k6 gave no result. Its output is in " + log + ".");
      }
      JsonNode latency = Json.MAPPER.readTree(summary);
      return new Result(
          cost, error(latency.path("med").asDouble()), error(latency.path("p(99)").asDouble()));
    } finally {
      k6.destroyForcibly().waitFor();
    }
  }

  private Cost costOf(Supplier<Readings> generator) throws InterruptedException {
    Readings callsBefore = backend.read();
    Readings before = generator.get();
    Thread.sleep(WINDOW);
    Readings callsAfter = backend.read();
    double calls = callsAfter.since(callsBefore, Meters.BACKEND_CALLS).orElseThrow();
    return new Cost(
        Costs.workSeconds(before, generator.get()) * 1e6 / calls,
        calls / callsAfter.since(callsBefore, ProcessMeters.CLOCK).orElseThrow());
  }

  private static double error(double millis) {
    return millis - Experiments.LATENCY.toNanos() / 1e6;
  }

  private static List<Score> scores(int rate, Result ours, Result k6) {
    String at = "the generator at " + Numbers.whole(rate) + " a second, ";
    String shortfall =
        k6.cost().rate() < 0.98 * rate
            ? "; k6 sent only " + Numbers.whole(k6.cost().rate()) + " a second"
            : "";
    return List.of(
        Costs.ratio(at + "CPU per request", ours.cost().micros(), 1, "k6", k6.cost().micros()),
        error(at + "timing error at the median", ours.medianError(), k6.medianError(), shortfall),
        error(at + "timing error at p99", ours.p99Error(), k6.p99Error(), shortfall));
  }

  private static Score error(String what, double ours, double k6, String remark) {
    return new Score(
        what,
        "under k6's",
        String.format(Locale.ROOT, "%.2f ms against %.2f%s", ours, k6, remark),
        ours < k6);
  }
}

package dev.asyncbench.benchmark;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.report.Reports;
import dev.asyncbench.run.Runner;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.Route;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * CPU per request and timing error, at 1,000 a second on a 100 ms backend, beside the references.
 */
public final class Costs {
  private static final Duration WINDOW = Duration.ofSeconds(12);

  private final Results results;

  private Costs(Results results) {
    this.results = results;
  }

  public static List<Score> measure(Runner runner, Path directory, int repeats)
      throws IOException, InterruptedException {
    Path script = Experiments.unpack("nginx.sh", directory.resolve("nginx"));
    List<Service> services =
        List.of(
            Experiments.nginx(script, "proxy"),
            Experiments.nginx(script, "sleep"),
            Experiments.of(Model.NETTY),
            Experiments.of(Model.POOL),
            Experiments.of(Model.VIRTUAL));
    Path stored = directory.resolve("costs");
    StoredRun run =
        runner.run(
            Experiments.experiment(
                "costs", services, Experiments.LATENCY, Experiments.RATE, WINDOW, repeats),
            stored);
    var costs = new Costs(Analysis.of(run));
    Reports.write(stored, run, costs.results);
    return costs.scores(Generators.measure(run.experiment().backends(), directory));
  }

  private List<Score> scores(Generators generators) {
    double latency = (double) Experiments.LATENCY.toMillis();
    return List.of(
        ratio("`netty`, CPU per request", cpu("netty"), 1.1, "nginx proxying", cpu("nginx-proxy")),
        ratio("`pool`, CPU per request", cpu("pool"), 2, "`netty`", cpu("netty")),
        ratio("`virtual`, CPU per request", cpu("virtual"), 1.5, "`netty`", cpu("netty")),
        ratio(
            "the backend, CPU per request",
            withoutCompiler("netty", LevelData::backend),
            1.5,
            "nginx with `echo_sleep`",
            cpu("nginx-sleep")),
        ratio(
            "the generator, CPU per request",
            generators.ours(),
            1,
            "stock Gatling",
            generators.stock()),
        error(
            "timing error at the median, through `netty`",
            figure("netty", Figure.P50) - latency,
            2),
        error("timing error at p99, through `netty`", figure("netty", Figure.P99) - latency, 6));
  }

  /** A figure that was withheld or invalid is not a number, and so meets no target. */
  private double figure(String service, Figure figure) {
    return results
        .valid(service, Experiments.RATE, Route.ALL)
        .flatMap(point -> point.estimate(figure))
        .map(Estimate::value)
        .orElse(Double.NaN);
  }

  private double cpu(String service) {
    return withoutCompiler(service, LevelData::service);
  }

  /**
   * The same sum for every process, where a run with a program in it would keep the compiler in.
   */
  private double withoutCompiler(String service, Function<LevelData, RoleReadings> role) {
    return results
        .valid(service, Experiments.RATE, Route.ALL)
        .map(
            point ->
                Estimate.of(
                        point.measurement().observations().stream()
                            .map(Observation::level)
                            .map(
                                level ->
                                    workSeconds(
                                            role.apply(level).opened(), role.apply(level).closed())
                                        * 1e6
                                        / level.client().total().endedInWindow())
                            .toList())
                    .value())
        .orElse(Double.NaN);
  }

  static double workSeconds(Readings from, Readings to) {
    return to.since(from, ProcessMeters.CPU_SECONDS).orElse(Double.NaN)
        - to.since(from, ProcessMeters.COMPILER_CPU_SECONDS).orElse(0)
        - to.since(from, ProcessMeters.OBSERVER_CPU_SECONDS).orElse(0);
  }

  static Score ratio(
      String what, double micros, double most, String reference, double referenceMicros) {
    double ratio = micros / referenceMicros;
    return new Score(
        what,
        "at most %s × %s".formatted(Numbers.plain(most), reference),
        String.format(Locale.ROOT, "%.2f × (%.0f µs against %.0f)", ratio, micros, referenceMicros),
        ratio <= most);
  }

  private static Score error(String what, double millis, int most) {
    return new Score(
        what,
        "under " + most + " ms",
        String.format(Locale.ROOT, "%.2f ms", millis),
        millis < most);
  }
}

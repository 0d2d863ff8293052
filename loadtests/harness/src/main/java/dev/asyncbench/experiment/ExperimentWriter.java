package dev.asyncbench.experiment;

import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Fault;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Request;
import dev.asyncbench.workload.Route;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Writes an experiment with every default filled in, so that reading it gives an equal one. */
public final class ExperimentWriter {
  public static final String FILE_NAME = "experiment.yaml";

  private ExperimentWriter() {}

  /** Writes {@value #FILE_NAME} into the directory, and beside it any measured latencies. */
  public static void write(Experiment experiment, Path directory) {
    try {
      Files.createDirectories(directory);
      var backends = new Fields();
      for (Backend backend : experiment.backends()) {
        Path data = directory.resolve("latency-" + (backends.toMap().size() + 1) + ".csv");
        backends.put(backend.name(), backend(backend, latency(backend.latency(), data)));
      }
      DumpSettings settings =
          DumpSettings.builder()
              .setSchema(new CoreSchema())
              .setDefaultFlowStyle(FlowStyle.BLOCK)
              .setSplitLines(false)
              .build();
      Files.writeString(
          directory.resolve(FILE_NAME),
          new Dump(settings).dumpToString(root(experiment, backends).toMap()));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write the experiment to " + directory, e);
    }
  }

  private static Fields root(Experiment experiment, Fields backends) {
    var root =
        new Fields()
            .put("name", experiment.name())
            .put("question", experiment.question())
            .put("backends", backends);
    List<Route> first = experiment.baseline().routes();
    boolean shared =
        experiment.services().stream().allMatch(service -> service.routes().equals(first));
    if (shared) {
      putRoutes(root, first);
    }
    var services = new Fields();
    for (Service service : experiment.services()) {
      Fields fields = kind(service.kind());
      if (!shared) {
        putRoutes(fields, service.routes());
      }
      services.put(service.name(), fields);
    }
    return root.put("services", services)
        .put("load", load(experiment.load()))
        .put("repeats", experiment.repeats())
        .put("seed", experiment.seed())
        .put(
            "expect",
            experiment.expectations().stream().map(ExperimentWriter::expectation).toList());
  }

  private static Fields backend(Backend backend, Object latency) {
    Fields fields =
        new Fields()
            .put("type", backend.type())
            .put("latency", latency)
            .put("size", backend.size());
    if (backend.type() == Backend.Type.POSTGRES) {
      return fields.put("url", backend.url());
    }
    return fields
        .put("capacity", backend.capacity())
        .put("errors", backend.errors())
        .put("faults", backend.faults().stream().map(ExperimentWriter::fault).toList());
  }

  private static Object latency(Latency latency, Path data) throws IOException {
    return switch (latency) {
      case Latency.Fixed fixed -> fixed.duration();
      case Latency.LogNormal spread ->
          new Fields().put("p50", spread.p50()).put("p99", spread.p99());
      case Latency.Measured measured -> {
        Files.writeString(data, StoredLatency.text(measured));
        yield new Fields().put("file", String.valueOf(data.getFileName()));
      }
    };
  }

  private static Fields fault(Fault fault) {
    return new Fields()
        .put("kind", fault.kind())
        .put("from", fault.from())
        .put("for", fault.lasting())
        .put("by", fault.kind() == Fault.Kind.SLOWDOWN ? fault.extra() : null);
  }

  private static Fields kind(Service.Kind kind) {
    return switch (kind) {
      case Service.BuiltIn(ModelSettings settings) ->
          new Fields()
              .put("model", settings.model().key())
              .put("threads", settings.threads())
              .put("connections", settings.connections())
              .put(
                  "continuation",
                  settings.model() == Model.SYNC_OVER_ASYNC ? settings.continuation() : null);
      case Service.AtUrl running ->
          new Fields().put("url", running.url()).put("metrics", running.metrics());
      case Service.Program program ->
          new Fields().put("command", program.command()).put("metrics", program.metrics());
    };
  }

  private static void putRoutes(Fields owner, List<Route> routes) {
    Route first = routes.getFirst();
    if (routes.size() == 1 && first.name().equals(Route.ONLY) && first.weight() == 1) {
      putWork(owner, first);
      return;
    }
    var named = new Fields();
    routes.forEach(
        route ->
            named.put(route.name(), putWork(new Fields().put("weight", route.weight()), route)));
    owner.put("routes", named);
  }

  private static Fields putWork(Fields owner, Route route) {
    Request request = route.request();
    return owner
        .put("workload", route.workload() == null ? null : StepWriter.write(route.workload()))
        .put(
            "request",
            new Fields()
                .put("method", request.method())
                .put("path", request.path())
                .put("headers", request.headers())
                .put("body", request.body())
                .put("status", request.status()));
  }

  private static Fields load(Load load) {
    Fields fields =
        load.unit() == Load.Unit.RPS
            ? new Fields().put("rates", load.levels()).put("arrivals", load.arrivals())
            : new Fields().put("users", load.levels()).put("think", load.think());
    return fields
        .put("duration", load.duration())
        .put("timeout", load.timeout())
        .put("warmup", load.warmup())
        .put("slow", load.slow());
  }

  private static Fields expectation(Expectation expectation) {
    return new Fields()
        .put("metric", expectation.metric().key())
        .put("of", expectation.of())
        .put("over", expectation.over())
        .put("at", expectation.at())
        .put("route", expectation.route())
        .put("above", bound(expectation, expectation.above()))
        .put("below", bound(expectation, expectation.below()))
        .put("max_failures", expectation.maxFailures());
  }

  private static @Nullable Object bound(Expectation expectation, @Nullable Double bound) {
    boolean isTime =
        expectation.over() == null && expectation.metric().unit() == Figure.Unit.MILLIS;
    return bound != null && isTime ? Duration.ofNanos(Math.round(bound * 1e6)) : bound;
  }
}

package dev.asyncbench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.report.Terminal;
import dev.asyncbench.report.Words;
import dev.asyncbench.traces.TraceImport;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "init",
    mixinStandardHelpOptions = true,
    description =
        "Write a commented experiment file that runs as it is: a starter, or a model of a service from its traces. Never overwrites.",
    footer = {
      "",
      "Examples:",
      "  asyncbench init",
      "  asyncbench init experiments/checkout.yaml",
      "  asyncbench init --traces traces/",
      "  asyncbench init shop.yaml --traces traces/ --service shop"
    })
final class InitCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "Where to write it (default: experiment.yaml).")
  Path file = Path.of("experiment.yaml");

  @Option(
      names = "--traces",
      paramLabel = "PATH",
      description =
          "A file or folder of traces: OTLP JSON, Jaeger JSON or Zipkin v2, gzipped or not.")
  @Nullable Path traces;

  @Option(
      names = "--service",
      paramLabel = "NAME",
      description = "The service in the traces to model. Without it, the services are listed.")
  @Nullable String service;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    var text = new Terminal(Ansi.AUTO.enabled());
    if (traces == null && service != null) {
      throw new BadInput(
          "--service names a service in traces. Add --traces PATH, or leave it out.");
    }
    if (traces != null && service == null) {
      var found = new TraceImport(traces);
      found.listServices(text);
      out.printf(
              "%s%nNothing was written. Choose a service, as in:%n  asyncbench init %s --traces %s --service %s%n",
              text, typed(file), typed(traces), typed(found.busiestService()))
          .flush();
      return ExitStatus.DONE;
    }
    if (Files.isDirectory(file)) {
      throw new BadInput(
          "%s is a directory. Name a file: asyncbench init %s"
              .formatted(file, file.resolve("experiment.yaml")));
    }
    refuseIfThere(file);
    String name = String.valueOf(file.getFileName());
    Map<String, String> files =
        traces == null || service == null
            ? Map.of(name, starter())
            : new TraceImport(traces).filesFor(service, name, text);
    write(files);
    out.printf(
            "%sWrote %s%s. Edit it, then:%n  asyncbench check %s%n  asyncbench run %4$s%n",
            text.blank(),
            file,
            files.size() == 1
                ? ""
                : ", and " + Words.count(files.size() - 1, "latency file") + " beside it",
            typed(file))
        .flush();
    return ExitStatus.DONE;
  }

  private static String starter() throws IOException {
    try (InputStream starter =
        requireNonNull(InitCommand.class.getResourceAsStream("starter.yaml"))) {
      return new String(starter.readAllBytes(), UTF_8);
    }
  }

  /** All of them, or none. */
  private void write(Map<String, String> files) {
    files.keySet().forEach(name -> refuseIfThere(file.resolveSibling(name)));
    List<Path> made = new ArrayList<>();
    try {
      Path parent = file.getParent();
      if (parent != null && !Files.exists(parent)) {
        Files.createDirectories(parent);
      }
      for (Map.Entry<String, String> each : files.entrySet()) {
        made.add(Files.createFile(file.resolveSibling(each.getKey())));
        Files.writeString(made.getLast(), each.getValue());
      }
    } catch (IOException e) {
      made.forEach(path -> path.toFile().delete());
      throw new BadInput(
          file + " cannot be written. Choose a directory in which you may create files.");
    }
  }

  private static void refuseIfThere(Path path) {
    if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      throw new BadInput(
          path
              + " already exists, and is left as it is. Give another name: asyncbench init other.yaml");
    }
  }

  /** As a shell needs it. */
  private static String typed(Object word) {
    return word.toString().matches("[\\w./-]+")
        ? word.toString()
        : "'" + word.toString().replace("'", "'\\''") + "'";
  }
}

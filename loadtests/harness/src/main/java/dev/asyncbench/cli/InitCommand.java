package dev.asyncbench.cli;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.experiment.BadInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "init",
    mixinStandardHelpOptions = true,
    description = "Write a commented experiment file that runs as it is. Never overwrites.",
    footer = {"", "Examples:", "  asyncbench init", "  asyncbench init experiments/checkout.yaml"})
final class InitCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "Where to write it (default: experiment.yaml).")
  Path file = Path.of("experiment.yaml");

  @Override
  public Integer call() {
    if (Files.isDirectory(file)) {
      throw new BadInput(
          "%s is a directory. Name a file: asyncbench init %s"
              .formatted(file, file.resolve("experiment.yaml")));
    }
    try (InputStream starter =
        requireNonNull(InitCommand.class.getResourceAsStream("starter.yaml"))) {
      Path parent = file.getParent();
      if (parent != null && !Files.exists(parent)) {
        Files.createDirectories(parent);
      }
      Files.copy(starter, file);
    } catch (FileAlreadyExistsException e) {
      throw new BadInput(
          file
              + " already exists, and is left as it is. Give another name: asyncbench init other.yaml");
    } catch (IOException e) {
      throw new BadInput(
          file + " cannot be written. Choose a directory in which you may create files.");
    }
    String typed =
        file.toString().matches("[\\w./-]+")
            ? file.toString()
            : "'" + file.toString().replace("'", "'\\''") + "'";
    spec.commandLine()
        .getOut()
        .printf(
            "Wrote %s. Edit it, then:%n  asyncbench check %s%n  asyncbench run %2$s%n", file, typed)
        .flush();
    return ExitStatus.DONE;
  }
}

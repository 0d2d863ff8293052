package dev.asyncbench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.run.Destinations;
import dev.asyncbench.run.Environments;
import dev.asyncbench.store.StoredRun;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Option;

/** Asks before a run that came from elsewhere starts a program or connects to an address. */
final class Consent {
  @Option(
      names = "--yes",
      description = "Do not ask before using the commands and addresses of a run made elsewhere.")
  boolean yes;

  void obtain(StoredRun run, Path directory, PrintWriter err) {
    List<String> actions = Destinations.describe(run.experiment());
    if (actions.isEmpty() || Environments.madeHere(run)) {
      return;
    }
    err.println(directory + " was made elsewhere, or has been changed. Its experiment would:");
    actions.forEach(action -> err.println("  " + action));
    if (yes) {
      return;
    }
    err.print("Go on? [y/N] ");
    err.flush();
    String answer;
    try {
      answer = new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    if (answer == null || !answer.strip().matches("(?i)y(es)?")) {
      throw new BadInput("\nNothing was started. If you trust these, answer y, or add --yes.");
    }
  }
}

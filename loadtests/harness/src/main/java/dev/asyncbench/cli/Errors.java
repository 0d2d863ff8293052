package dev.asyncbench.cli;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.machine.Shutdown;
import dev.asyncbench.placement.HarnessFailure;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import picocli.CommandLine;

/** Turns a failure into a message and an exit status. */
final class Errors {
  private Errors() {}

  static int ofUsage(CommandLine.ParameterException mistake, String[] args) {
    CommandLine command = mistake.getCommandLine();
    command.getErr().println(mistake.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(mistake, command.getErr());
    command.getErr().println("See `" + command.getCommandSpec().qualifiedName() + " --help`.");
    return ExitStatus.BAD_INPUT;
  }

  static int ofExecution(Exception failure, PrintWriter err) {
    if (failure instanceof BadInput) {
      err.println(failure.getMessage());
      return ExitStatus.BAD_INPUT;
    }
    if (Shutdown.underWay()) {
      // The children ended because of Ctrl-C, which also sets the exit status.
      return ExitStatus.HARNESS_FAILED;
    }
    switch (failure) {
      case HarnessFailure known -> err.println(known.getMessage());
      case IOException _, UncheckedIOException _ ->
          err.println(
              "A file could not be read or written: "
                  + failure.getMessage()
                  + ". Check the free space and the permissions.");
      default -> {
        err.println("asyncbench has a fault of its own. Please report it, with this trace:");
        failure.printStackTrace(err);
      }
    }
    return ExitStatus.HARNESS_FAILED;
  }
}

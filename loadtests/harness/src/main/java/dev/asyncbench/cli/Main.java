package dev.asyncbench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncbench.placement.Installation;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine;

/** The {@code asyncbench} command. */
@CommandLine.Command(
    name = "asyncbench",
    description =
        "Compares blocking and non-blocking services under the same load, and writes a report.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      RunCommand.class,
      ClaimsCommand.class,
      CapacityCommand.class,
      SizeCommand.class,
      CheckCommand.class,
      ReportCommand.class,
      RerunCommand.class,
      ResumeCommand.class,
      CompareCommand.class,
      InitCommand.class,
      DoctorCommand.class,
      ServeCommand.class,
      BenchmarkCommand.class,
      AgentCommand.class,
      RelayCommand.class,
      AutoComplete.GenerateCompletion.class
    })
final class Main implements Callable<Integer> {
  public static void main(String[] args) {
    CommandLine command = commandLine();
    try {
      System.exit(command.execute(args));
    } catch (OutOfMemoryError full) {
      System.exit(Errors.outOfMemory(command.getErr()));
    }
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setOut(new PrintWriter(System.out, true, UTF_8))
        .setErr(new PrintWriter(System.err, true, UTF_8))
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler(Errors::ofUsage)
        .setExecutionExceptionHandler(
            (failure, command, _) -> Errors.ofExecution(failure, command.getErr()));
  }

  @Override
  public Integer call() {
    commandLine().usage(System.err);
    return ExitStatus.BAD_INPUT;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"asyncbench " + Installation.version()};
    }
  }
}

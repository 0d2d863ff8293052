package dev.asyncbench.cli;

import dev.asyncbench.claims.Catalogue;
import dev.asyncbench.claims.Claim;
import dev.asyncbench.claims.ClaimsFolder;
import dev.asyncbench.claims.ClaimsRun;
import dev.asyncbench.claims.Verdicts;
import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.run.Progress;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.store.RunFolder;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

@CommandLine.Command(
    name = "claims",
    description = "Checks claims about sync and async, and gives each a verdict.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  asyncbench claims --list",
      "  asyncbench claims pool-ceiling blocked-loop",
      "  asyncbench claims my-claim.yaml --repeats 5",
      "",
      "A refuted claim is a finding, and exits 0. An invalid measurement exits 3."
    })
final class ClaimsCommand implements Callable<Integer> {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @CommandLine.Parameters(
      paramLabel = "ID|FILE",
      description =
          "Claims by id, or claim files of your own. Without any, all the built-in claims.")
  List<String> names = new ArrayList<>();

  @CommandLine.Option(
      names = "--list",
      description = "Validate and list the claims with their running times, and run nothing.")
  boolean list;

  @CommandLine.Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A new or empty folder for the results. Default: results/<time>-claims.")
  @Nullable Path out;

  @CommandLine.Option(
      names = "--repeats",
      paramLabel = "N",
      description = "Trials of each service, or forks of each method. A verdict needs 3 or more.")
  @Nullable Integer repeats;

  @CommandLine.Option(
      names = "--allow-remote",
      description = "Let a claim of your own send load to another host.")
  boolean allowRemote;

  @CommandLine.Option(names = "--json", description = "Print results.json in place of the table.")
  boolean json;

  @CommandLine.Mixin SiteFlags siteFlags = new SiteFlags();

  @Override
  public Integer call() {
    if (list && json) {
      throw new BadInput("--list has no results to print as JSON. Leave out --list or --json.");
    }
    var catalogue = new Catalogue(Installation.find().claims());
    List<Claim> claims =
        catalogue.select(names, repeats == null ? List.of() : List.of("repeats=" + repeats));
    if (list) {
      list(claims, spec.commandLine().getOut());
      return ExitStatus.DONE;
    }
    var options = new RunOptions(false, allowRemote, siteFlags.site());
    claims.forEach(claim -> ClaimsRun.admit(claim, options));
    Path directory = RunFolder.create(out, "claims");
    ClaimsFolder folder = ClaimsFolder.create(directory, claims, catalogue);
    CommandLine command = spec.commandLine();
    command.getErr().println("Saving to " + directory);
    var run = new ClaimsRun(folder, command.getErr(), options);
    return finish(run.complete(), directory, json, command);
  }

  /** What {@code resume DIR} does for a folder of claims. */
  static int resume(Path directory, RunOptions options, boolean json, CommandLine command) {
    var run = new ClaimsRun(ClaimsFolder.open(directory), command.getErr(), options);
    return finish(run.resume(), directory, json, command);
  }

  /** What {@code report DIR} does for a folder of claims. */
  static int report(Path directory, boolean json, CommandLine command) {
    return show(ClaimsFolder.open(directory).rebuild(), directory, json, command);
  }

  private static int finish(
      ClaimsRun.Ending ending, Path directory, boolean json, CommandLine command) {
    int status = show(ending.verdicts(), directory, json, command);
    if (ending.failures().isEmpty()) {
      return status;
    }
    ending.failures().forEach(command.getErr()::println);
    command.getErr().println("To try those again: asyncbench resume " + directory);
    return ExitStatus.HARNESS_FAILED;
  }

  private static int show(Verdicts verdicts, Path directory, boolean json, CommandLine command) {
    command.getOut().print(json ? verdicts.json() : verdicts.text());
    command.getOut().flush();
    // With --json, standard output holds one document and nothing else.
    (json ? command.getErr() : command.getOut())
        .println("Report: " + directory.resolve("report.html"));
    return verdicts.allValid() ? ExitStatus.DONE : ExitStatus.INVALID;
  }

  private static void list(List<Claim> claims, PrintWriter out) {
    int width = claims.stream().mapToInt(claim -> claim.id().length()).max().orElse(1);
    String row = "%-" + width + "s  %5s  %s%n";
    for (Claim claim : claims) {
      out.printf(row, claim.id(), Progress.clock(ClaimsRun.estimate(claim)), claim.statement());
    }
  }
}

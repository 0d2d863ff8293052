package dev.asyncbench.cli;

import dev.asyncbench.claims.Catalogue;
import dev.asyncbench.claims.Claim;
import dev.asyncbench.claims.ClaimsFolder;
import dev.asyncbench.claims.ClaimsRun;
import dev.asyncbench.claims.ClaimsStudy;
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
    PrintWriter err = spec.commandLine().getErr();
    err.println("Saving to " + directory);
    List<String> failures;
    try (var _ = Finish.resumeHint(directory, spec)) {
      failures = new ClaimsRun(folder, err, options).complete().failures();
    }
    return Finish.report(new ClaimsStudy(directory), failures, json, spec);
  }

  private static void list(List<Claim> claims, PrintWriter out) {
    int width = claims.stream().mapToInt(claim -> claim.id().length()).max().orElse(1);
    String row = "%-" + width + "s  %5s  %s%n";
    for (Claim claim : claims) {
      out.printf(row, claim.id(), Progress.clock(ClaimsRun.estimate(claim)), claim.statement());
    }
  }
}

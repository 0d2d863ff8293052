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
import dev.asyncbench.workload.RuntimeKind;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

@CommandLine.Command(
    name = "claims",
    description = "Checks claims about sync and async, and gives each a verdict.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  asyncbench claims --list",
      "  asyncbench claims headline",
      "  asyncbench claims pool-ceiling blocked-loop --runtime dotnet",
      "  asyncbench claims failure --add-to results/my-claims",
      "  asyncbench claims my-claim.yaml --repeats 5",
      "",
      "A refuted claim is a finding, and exits 0. An invalid measurement exits 3."
    })
final class ClaimsCommand implements Callable<Integer> {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @CommandLine.Parameters(
      paramLabel = "ID|SET|FILE",
      description =
          "Claims by id, sets such as headline, or claim files of your own. Without any, all the built-in claims.")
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
      names = "--add-to",
      paramLabel = "DIR",
      description =
          "Add the claims that a folder of claims lacks to it. It is made if it does not exist.")
  @Nullable Path addTo;

  @CommandLine.Option(
      names = "--again",
      description =
          "With --add-to, also record the claims that it has. The report shows every recording.")
  boolean again;

  @CommandLine.Option(
      names = "--runtime",
      paramLabel = "jvm|dotnet",
      description = "Only the forms for this runtime. Default: both.")
  @Nullable String runtime;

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
    if (addTo != null && out != null) {
      throw new BadInput("--out and --add-to both name the folder. Leave one out.");
    }
    if (again && addTo == null) {
      throw new BadInput(
          "--again adds to the recordings in a folder. Name that with --add-to, or leave --again out.");
    }
    var catalogue = new Catalogue(Installation.find().claims());
    List<Claim> claims =
        onRuntime(
            catalogue.selectForms(
                names, repeats == null ? List.of() : List.of("repeats=" + repeats)));
    PrintWriter err = spec.commandLine().getErr();
    if (list) {
      list(claims, spec.commandLine().getOut());
      if (names.isEmpty()) {
        listSets(claims, err);
      }
      return ExitStatus.DONE;
    }
    var options = new RunOptions(false, allowRemote, siteFlags.site());
    claims.forEach(claim -> ClaimsRun.admit(claim, options));
    Path directory;
    ClaimsFolder folder;
    if (addTo != null && ClaimsFolder.isAt(addTo)) {
      directory = addTo;
      RunFolder.reopen(directory);
      folder = ClaimsFolder.open(directory).with(claims, catalogue, again);
    } else {
      directory = RunFolder.create(addTo == null ? out : addTo, "claims");
      folder = ClaimsFolder.create(directory, claims, catalogue);
    }
    err.println("Saving to " + directory);
    List<String> failures;
    try (var _ = Finish.resumeHint(directory, spec)) {
      failures = new ClaimsRun(folder, err, options).completeOnly(claims).failures();
    }
    return Finish.report(new ClaimsStudy(directory), failures, json, spec);
  }

  private List<Claim> onRuntime(List<Claim> claims) {
    if (runtime == null) {
      return claims;
    }
    RuntimeKind wanted =
        Stream.of(RuntimeKind.values())
            .filter(
                each ->
                    each.key().equalsIgnoreCase(runtime) || each.label().equalsIgnoreCase(runtime))
            .findFirst()
            .orElseThrow(
                () -> new BadInput("--runtime: this is not a runtime. Give jvm or dotnet."));
    List<Claim> kept = claims.stream().filter(claim -> claim.runtime() == wanted).toList();
    if (kept.isEmpty()) {
      throw new BadInput(
          "None of these claims has a form on %s. Leave out --runtime."
              .formatted(wanted.inSentence()));
    }
    return kept;
  }

  /** A claim's time is that of all its forms. */
  private static void list(List<Claim> claims, PrintWriter out) {
    int width = claims.stream().mapToInt(claim -> claim.id().length()).max().orElse(1);
    String row = "%-" + width + "s  %5s  %s [%s]%n";
    claims.stream()
        .collect(Collectors.groupingBy(Claim::id, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (id, forms) ->
                out.printf(
                    row,
                    id,
                    timeOf(forms.stream()),
                    forms.getFirst().statement(),
                    forms.stream()
                        .map(form -> form.runtime().label())
                        .collect(Collectors.joining(", "))));
    out.flush();
  }

  private static void listSets(List<Claim> claims, PrintWriter err) {
    err.printf(
        "%nAll of them take about %s. A set's name stands for its claims:%n",
        timeOf(claims.stream()));
    for (String set : Catalogue.sets()) {
      List<Claim> members = claims.stream().filter(claim -> Catalogue.isIn(claim, set)).toList();
      err.printf(
          "%-12s %6s  %s%n",
          set,
          timeOf(members.stream()),
          members.stream().map(Claim::id).distinct().collect(Collectors.joining(", ")));
    }
  }

  private static String timeOf(Stream<Claim> claims) {
    return Progress.clock(claims.map(ClaimsRun::estimate).reduce(Duration.ZERO, Duration::plus));
  }
}

package dev.asyncbench.capacity;

import dev.asyncbench.experiment.Service;
import dev.asyncbench.report.Html;
import dev.asyncbench.report.Markdown;
import dev.asyncbench.report.Page;
import dev.asyncbench.report.Reports;
import dev.asyncbench.report.Terminal;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The results of a stored search, which depend on nothing but its files. */
public final class Capacities {
  private static final int FIRST_FORMAT_THAT_CONFIRMS = 2;

  private final StoredRun run;
  private final Goal goal;
  private final List<Capacity> services;

  Capacities(StoredRun run, Terms terms) {
    this.run = run;
    goal = terms.goal();
    services =
        run.experiment().services().stream()
            .map(service -> capacityOf(service, terms.cap(service)))
            .toList();
  }

  /** Reads a search, finished or not, from a folder for which {@link RunStore#holdsSearch}. */
  public static Capacities open(Path directory) {
    StoredRun run = RunStore.openSearch(directory);
    return new Capacities(run, Terms.read(directory, run.experiment()));
  }

  public void writeReports(Path directory) {
    Page page = CapacityPage.of(this);
    Reports.replace(directory.resolve("capacity.csv"), CapacityFiles.csv(this));
    Reports.replace(directory.resolve("results.json"), json());
    Reports.replace(directory.resolve("report.md"), Markdown.render(page));
    Reports.replace(directory.resolve(Reports.HTML), Html.render(page));
  }

  public String json() {
    return CapacityFiles.json(this);
  }

  public String terminal(boolean colour) {
    var terminal = new Terminal(colour).heading(CapacityWords.title(this));
    CapacityWords.of(this).forEach(terminal::paragraph);
    return terminal.blank().table(CapacityTables.summary(this)).toString();
  }

  /** Whether no service was left without a result, or a valid confirmation, by problems. */
  public boolean allMeasured() {
    return services.stream()
        .allMatch(
            each ->
                each.confirmation()
                    .map(trial -> trial.tries().probes().stream().anyMatch(Probe::valid))
                    .orElse(each.rate().isPresent() || each.holdsNothing()));
  }

  /** Whether each service has a rate, which is confirmed if a confirmation was run. */
  public boolean allHoldSomeRate() {
    return services.stream()
        .allMatch(
            each -> each.rate().isPresent() && (each.confirmed() || each.confirmation().isEmpty()));
  }

  /** A service that holds nothing is not searched again. */
  boolean complete() {
    return services.stream()
        .allMatch(
            each ->
                each.holdsNothing()
                    || (each.found().repeats().size() >= run.experiment().repeats()
                        && !awaitsConfirmation(each)));
  }

  private boolean awaitsConfirmation(Capacity capacity) {
    return run.environment().format() >= FIRST_FORMAT_THAT_CONFIRMS
        && capacity.found().candidate().isPresent()
        && capacity.confirmation().isEmpty();
  }

  StoredRun run() {
    return run;
  }

  Goal goal() {
    return goal;
  }

  List<Capacity> services() {
    return services;
  }

  private Capacity capacityOf(Service service, Cap cap) {
    var judge = new ProbeAnalysis(run, goal, service);
    List<Bracket> repeats = new ArrayList<>();
    Optional<Confirmation> confirmation = Optional.empty();
    for (Trial trial : run.trials()) {
      if (trial.service().equals(service.name()) && !trial.levels().isEmpty()) {
        var probes =
            new Bracket(trial.levels().stream().map(level -> judge.probe(trial, level)).toList());
        if (Confirmation.is(trial, run.experiment())) {
          confirmation = Optional.of(new Confirmation(probes));
        } else {
          repeats.add(probes);
        }
      }
    }
    var found =
        new SearchResult(goal.lowestRate(run.experiment().load()), cap, List.copyOf(repeats));
    return new Capacity(service, found, confirmation);
  }
}

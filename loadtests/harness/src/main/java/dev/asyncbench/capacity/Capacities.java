package dev.asyncbench.capacity;

import dev.asyncbench.experiment.Service;
import dev.asyncbench.report.Html;
import dev.asyncbench.report.Markdown;
import dev.asyncbench.report.Page;
import dev.asyncbench.report.Reports;
import dev.asyncbench.report.Terminal;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import java.nio.file.Path;
import java.util.List;

/** The results of a stored search, which depend on nothing but its files. */
public final class Capacities {
  private final StoredRun run;
  private final Goal goal;
  private final List<Capacity> services;

  Capacities(StoredRun run, Terms terms) {
    this.run = run;
    goal = terms.goal();
    services =
        run.experiment().services().stream()
            .map(service -> new Capacity(service, terms.cap(service), repeatsOf(service)))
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
    var terminal = new Terminal(colour).heading(Answer.title(this));
    Answer.of(this).forEach(terminal::paragraph);
    return terminal.blank().table(CapacityTables.summary(this)).toString();
  }

  /** Whether no service was left without a result by validity problems. */
  public boolean allMeasured() {
    return services.stream().allMatch(each -> each.rate().isPresent() || each.holdsNothing());
  }

  public boolean allHoldSomeRate() {
    return services.stream().allMatch(each -> each.rate().isPresent());
  }

  /** A service that holds nothing is not searched again. */
  boolean complete() {
    return services.stream()
        .allMatch(
            each -> each.holdsNothing() || each.repeats().size() >= run.experiment().repeats());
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

  private List<Bracket> repeatsOf(Service service) {
    return run.trials().stream()
        .filter(trial -> trial.service().equals(service.name()) && !trial.levels().isEmpty())
        .map(
            trial ->
                new Bracket(
                    trial.levels().stream()
                        .map(level -> Probe.of(run, goal, trial, level))
                        .toList()))
        .toList();
  }
}

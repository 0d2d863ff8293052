package dev.asyncbench.capacity;

import dev.asyncbench.experiment.Service;
import dev.asyncbench.report.Page;
import dev.asyncbench.report.Report;
import dev.asyncbench.report.Terminal;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The results of a stored search, which depend on nothing but its files. */
public final class Capacities implements Report {

  private final StoredRun run;
  private final Goal goal;
  private final Optional<Peak> peak;
  private final List<Capacity> services;

  Capacities(StoredRun run, Terms terms) {
    this.run = run;
    goal = terms.goal();
    peak = Optional.ofNullable(terms.peak());
    services =
        run.experiment().services().stream()
            .map(service -> capacityOf(service, terms.cap(service)))
            .toList();
  }

  /** Reads a search, finished or not. */
  public static Capacities open(Path directory) {
    StoredRun run = RunStore.openSearch(directory);
    return new Capacities(run, Terms.read(directory, run.experiment()));
  }

  public void writeReports(Path directory) {
    write(directory);
  }

  @Override
  public Page page() {
    return CapacityPage.of(this);
  }

  @Override
  public Map<String, String> files() {
    return Map.of("capacity.csv", CapacityFiles.csv(this));
  }

  @Override
  public Status status() {
    return Status.of(allMeasured(), allHoldSomeRate());
  }

  @Override
  public String json() {
    return CapacityFiles.json(this);
  }

  @Override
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
                    .map(
                        trial ->
                            trial.tries().probes().stream()
                                .anyMatch(probe -> probe.valid() || probe.missedGoal()))
                    .orElse(each.rate().isPresent() || each.holdsNothing()));
  }

  /** Whether each service has a rate, which is confirmed if a confirmation was run. */
  public boolean allHoldSomeRate() {
    return services.stream()
        .allMatch(
            each -> each.rate().isPresent() && (each.confirmed() || each.confirmation().isEmpty()));
  }

  /** A service that holds nothing is not searched again. */
  @Override
  public boolean complete() {
    return services.stream()
        .allMatch(
            each ->
                each.holdsNothing()
                    || (each.found().repeats().size() >= run.experiment().repeats()
                        && !awaitsConfirmation(each)));
  }

  private boolean awaitsConfirmation(Capacity capacity) {
    return Confirmation.isPartOf(run)
        && capacity.found().candidate().isPresent()
        && capacity.confirmation().isEmpty();
  }

  StoredRun run() {
    return run;
  }

  Goal goal() {
    return goal;
  }

  Optional<Peak> peak() {
    return peak;
  }

  /** Empty unless a peak was given. */
  Optional<Fleet> fleet(Capacity capacity) {
    return peak.map(each -> Fleet.of(run.experiment(), capacity, each));
  }

  List<Capacity> services() {
    return services;
  }

  private Capacity capacityOf(Service service, Cap cap) {
    var analysis = new ProbeAnalysis(run, goal, service);
    List<Bracket> repeats = new ArrayList<>();
    Optional<Confirmation> confirmation = Optional.empty();
    for (Trial trial : run.trials()) {
      if (trial.service().equals(service.name()) && !trial.levels().isEmpty()) {
        Bracket probes = analysis.bracket(trial, load -> SearchResult.history(repeats, load));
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

package dev.asyncbench.capacity;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.run.Level;
import dev.asyncbench.run.TrialPlan;
import dev.asyncbench.run.TrialSource;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.theory.RateCeiling;
import dev.asyncbench.theory.Theory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The trials of a capacity search: a search in each repeat, then a confirmation of what it found.
 */
final class SearchTrials implements TrialSource {
  private final StoredRun begun;
  private final Experiment experiment;
  private final Terms terms;
  private final double lowestRate;
  private final Map<String, List<Bracket>> found = new HashMap<>();

  SearchTrials(StoredRun begun, Terms terms) {
    this.begun = begun;
    this.terms = terms;
    experiment = begun.experiment();
    lowestRate = terms.goal().lowestRate(experiment.load());
  }

  @Override
  public int rounds(Experiment searched) {
    return Confirmation.isPartOf(begun) ? Confirmation.repeatIn(searched) : searched.repeats();
  }

  @Override
  public Optional<TrialPlan> plan(TrialPlan asWritten) {
    Service service = asWritten.service();
    var soFar =
        new SearchResult(
            lowestRate, terms.cap(service), found.getOrDefault(service.name(), List.of()));
    if (asWritten.repeat() == Confirmation.repeatIn(experiment)) {
      return soFar.candidate().stream().mapToObj(rate -> confirming(asWritten, rate)).findFirst();
    }
    return soFar.holdsNothing() ? Optional.empty() : Optional.of(searching(asWritten, soFar));
  }

  @Override
  public void finished(Trial trial) {
    if (!Confirmation.is(trial, experiment) && !trial.levels().isEmpty()) {
      found
          .computeIfAbsent(trial.service(), _ -> new ArrayList<>())
          .add(analysis(experiment.service(trial.service())).bracket(trial));
    }
  }

  private TrialPlan searching(TrialPlan asWritten, SearchResult soFar) {
    Service service = asWritten.service();
    var search =
        Search.between(
            lowestRate,
            soFar.cap().rate(),
            experiment.load().highest(),
            Theory.of(experiment, service).rateCeiling(asWritten.launch().cpuCount()).stream()
                .mapToDouble(RateCeiling::rate)
                .findFirst(),
            soFar.counted().reversed().stream().findFirst());
    return asWritten.with(
        probing(
            service,
            probes -> search.next(probes, rate -> terms.goal().probeAt(experiment.load(), rate))),
        "%s, repeat %d/%d".formatted(service.name(), asWritten.repeat(), experiment.repeats()));
  }

  private TrialPlan confirming(TrialPlan asWritten, double candidate) {
    Service service = asWritten.service();
    return asWritten.with(
        probing(
            service,
            probes ->
                Confirmation.nextRate(probes, candidate, lowestRate).stream()
                    .mapToObj(
                        rate -> Confirmation.of(terms.goal().probeAt(experiment.load(), rate)))
                    .findFirst()),
        service.name() + ", confirming");
  }

  private Probing probing(Service service, Function<List<Probe>, Optional<Level>> choose) {
    ProbeAnalysis analysis = analysis(service);
    return new Probing(seen -> analysis.probe(seen.trial(), seen.level()), choose);
  }

  private ProbeAnalysis analysis(Service service) {
    return new ProbeAnalysis(begun, terms.goal(), service);
  }
}

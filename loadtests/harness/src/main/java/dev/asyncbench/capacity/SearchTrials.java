package dev.asyncbench.capacity;

import dev.asyncbench.analysis.History;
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
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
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
    SearchResult soFar = soFar(service);
    if (asWritten.repeat() == Confirmation.repeatIn(experiment)) {
      return soFar.candidate().stream().mapToObj(rate -> confirming(asWritten, rate)).findFirst();
    }
    return soFar.holdsNothing() ? Optional.empty() : Optional.of(searching(asWritten, soFar));
  }

  @Override
  public List<Level> likelyLevels(TrialPlan asWritten) {
    Service service = asWritten.service();
    SearchResult soFar = soFar(service);
    if (soFar.holdsNothing()) {
      return List.of();
    }
    double limit = Math.min(soFar.cap().rate(), ceiling(asWritten).orElse(Double.MAX_VALUE));
    var likely =
        new LikelySearch(
            Math.max(
                lowestRate, soFar.candidate().orElse(Math.min(limit, LikelySearch.USUAL_REACH))),
            limit,
            rate -> terms.goal().probeAt(experiment.load(), rate));
    if (asWritten.repeat() == Confirmation.repeatIn(experiment)) {
      return likely.confirmation();
    }
    return asWritten.repeat() == 1 ? likely.first(experiment.load().highest()) : likely.later();
  }

  @Override
  public void finished(Trial trial) {
    if (!Confirmation.is(trial, experiment) && !trial.levels().isEmpty()) {
      found
          .computeIfAbsent(trial.service(), _ -> new ArrayList<>())
          .add(analysis(experiment.service(trial.service())).bracket(trial, _ -> History.NONE));
    }
  }

  private SearchResult soFar(Service service) {
    return new SearchResult(
        lowestRate, terms.cap(service), found.getOrDefault(service.name(), List.of()));
  }

  private OptionalDouble ceiling(TrialPlan trial) {
    return Theory.of(experiment, trial.service()).rateCeiling(trial.launch().cpuCount()).stream()
        .mapToDouble(RateCeiling::rate)
        .findFirst();
  }

  private TrialPlan searching(TrialPlan asWritten, SearchResult soFar) {
    Service service = asWritten.service();
    var search =
        Search.between(
            lowestRate,
            soFar.cap().rate(),
            experiment.load().highest(),
            ceiling(asWritten),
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
                    .mapToObj(rate -> confirmingLevel(service, rate, probes))
                    .findFirst()),
        service.name() + ", confirming");
  }

  private Level confirmingLevel(Service service, double rate, List<Probe> earlier) {
    Level usual = Confirmation.of(terms.goal().probeAt(experiment.load(), rate));
    return usual.withWindow(
        terms
            .goal()
            .windowToConfirm(
                usual.window(), rate, ProbeAnalysis.history(rate, earlier, history(service))));
  }

  private DoubleFunction<History> history(Service service) {
    List<Bracket> repeats = soFar(service).repeats();
    return load -> SearchResult.history(repeats, load);
  }

  private Probing probing(Service service, Function<List<Probe>, Optional<Level>> choose) {
    ProbeAnalysis analysis = analysis(service);
    return new Probing((seen, earlier) -> analysis.probe(seen, earlier, history(service)), choose);
  }

  private ProbeAnalysis analysis(Service service) {
    return new ProbeAnalysis(begun, terms.goal(), service);
  }
}

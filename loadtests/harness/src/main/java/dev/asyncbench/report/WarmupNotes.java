package dev.asyncbench.report;

import dev.asyncbench.experiment.Service;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** What a reader should know of a run's warm-ups. */
public final class WarmupNotes {
  private WarmupNotes() {}

  /** A sentence for each way in which warm-ups fell short; none if all settled. */
  public static List<String> of(StoredRun run) {
    if (run.experiment().load().cold()) {
      return List.of();
    }
    List<String> notes = new ArrayList<>();
    whose(run, Trial.Warmup::onlyFailed)
        .map(
            "The warm-up never saw a good reply from %s. If that is a slow start, set a load.warmup that outlasts it."
                ::formatted)
        .ifPresent(notes::add);
    String why =
        run.experiment().load().warmup() == null
            ? "its time ran out, it stopped answering, or one of its routes only failed"
            : "load.warmup was over first";
    whose(run, warmup -> !warmup.settled() && !warmup.onlyFailed())
        .map(
            services ->
                "The warm-up was not seen to settle for %s: %s. Latency and CPU may be higher than they would be later."
                    .formatted(services, why))
        .ifPresent(notes::add);
    return notes;
  }

  /** Only a built-in model can be told to end the threads that its warm-up started. */
  static Optional<String> ofLeftovers(StoredRun run) {
    return run.trials().stream()
        .filter(trial -> trial.warmup().requests() > 0)
        .filter(trial -> run.experiment().service(trial.service()).traits().seenOnlyByOs())
        .findAny()
        .map(
            _ ->
                "A program of yours may keep the threads and memory that it took for the warm-up's users, of whom there are up to 16. At a level with fewer requests in flight, its figures then show the warm-up's needs. To see the level's own, set load.warmup to 0s.");
  }

  /** The services, as "a, b in 1 of 3 trials". A trial that was tried again does not count. */
  private static Optional<String> whose(StoredRun run, Predicate<Trial.Warmup> test) {
    List<String> services = new ArrayList<>();
    for (Service service : run.experiment().services()) {
      List<Trial> all =
          run.trials().stream().filter(trial -> trial.service().equals(service.name())).toList();
      List<Trial> counted = all.stream().filter(trial -> !replaced(trial, all)).toList();
      long some = counted.stream().map(Trial::warmup).filter(test).count();
      if (some > 0) {
        services.add(
            service.name()
                + (some == counted.size()
                    ? ""
                    : " in " + some + " of " + counted.size() + " trials"));
      }
    }
    return services.isEmpty() ? Optional.empty() : Optional.of(String.join(", ", services));
  }

  private static boolean replaced(Trial trial, List<Trial> all) {
    return all.stream()
        .anyMatch(other -> other.repeat() == trial.repeat() && other.attempt() > trial.attempt());
  }
}

package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Narrowing;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Precision;
import dev.asyncbench.placement.Launch;
import dev.asyncbench.placement.RoleKind;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrialQueueTest {
  private static final Launch LAUNCH = Launch.onThisMachine(RoleKind.SERVICE);

  private static final TrialSource AS_WRITTEN = Optional::of;

  private static final StoredRun RUN =
      SimulatedRun.of(SimulatedService.async("a"), SimulatedService.async("b"))
          .levels(50)
          .repeats(2)
          .build();

  @Test
  void aRunThatAsksForPrecisionStopsAfterTheFirstWholeRepeatThatHasIt() {
    StoredRun outcomes =
        SimulatedRun.of(SimulatedService.async("a"), SimulatedService.async("b").noisy(0.1))
            .levels(50)
            .until(new Precision(0.1, Figure.P50), 20)
            .repeats(20)
            .build();
    int needed =
        IntStream.rangeClosed(1, 20)
            .filter(
                repeats ->
                    Narrowing.of(
                            Analysis.of(
                                having(outcomes, outcomes.trials().subList(0, 2 * repeats))))
                        .orElseThrow()
                        .reached())
            .findFirst()
            .orElseThrow();
    assertThat(needed).isBetween(4, 19);

    // From the start, and resumed inside a repeat, between two, and at the end.
    for (int done : new int[] {0, 5, 6, 2 * needed}) {
      List<Trial> stored = new ArrayList<>(outcomes.trials().subList(0, done));
      var repeats =
          new Repeats(outcomes.experiment(), () -> having(outcomes, stored), _ -> Optional.empty());
      TrialQueue queue = queue(outcomes, repeats, List.copyOf(stored));
      for (Optional<TrialPlan> next = queue.next(); next.isPresent(); next = queue.next()) {
        stored.add(trialFor(next.get(), outcomes));
        queue.finished(stored.getLast());
      }
      assertThat(stored).hasSize(2 * needed);
      assertThat(Analysis.of(having(outcomes, stored)).complete()).isTrue();
    }
  }

  @Test
  void theSummaryComesAfterEachRepeatButTheLast() {
    List<Trial> stored = new ArrayList<>();
    var repeats =
        new Repeats(
            RUN.experiment(),
            () -> having(RUN, stored),
            results -> Optional.of(results.wholeRepeats() + " whole"));
    TrialQueue queue = queue(RUN, repeats, List.of());
    List<String> said = new ArrayList<>();
    for (Optional<TrialPlan> next = queue.next(); next.isPresent(); next = queue.next()) {
      stored.add(trialFor(next.get(), RUN));
      queue.finished(stored.getLast());
      said.add(queue.summaryAfter(stored.getLast()).orElse(""));
    }

    assertThat(said).containsExactly("", "1 whole", "", "");
  }

  private static StoredRun having(StoredRun run, List<Trial> trials) {
    return new StoredRun(run.experiment(), run.environment(), run.noiseFloor(), trials);
  }

  @Test
  void aRunThatIsResumedAtAnyPointRunsExactlyTheRest() {
    List<TrialPlan> all = drain(queue(RUN, AS_WRITTEN, List.of()), RUN);

    for (int done = 0; done <= all.size(); done++) {
      List<Trial> stored = all.subList(0, done).stream().map(plan -> trialFor(plan, RUN)).toList();

      assertThat(drain(queue(RUN, AS_WRITTEN, stored), RUN))
          .isEqualTo(all.subList(done, all.size()));
    }
  }

  @Test
  void aTrialThatDidNotFinishIsOfferedAgain() {
    TrialQueue queue = queue(RUN, AS_WRITTEN, List.of());
    TrialPlan lost = queue.next().orElseThrow();

    assertThat(queue.next()).contains(lost);
  }

  @Test
  void aSourceCanDropTrialsOnceItHasSeenEarlierOnes() {
    List<String> told = new ArrayList<>();
    var onlyOnce =
        new TrialSource() {
          @Override
          public Optional<TrialPlan> plan(TrialPlan asWritten) {
            return Optional.of(asWritten).filter(plan -> !told.contains(plan.service().name()));
          }

          @Override
          public void finished(Trial trial) {
            told.add(trial.service());
          }
        };

    assertThat(drain(queue(RUN, onlyOnce, List.of()), RUN))
        .map(TrialQueueTest::name)
        .containsExactlyInAnyOrder("a 1", "b 1");
    assertThat(told).hasSize(2);
  }

  private static TrialQueue queue(StoredRun run, TrialSource source, List<Trial> stored) {
    return new TrialQueue(run.experiment(), source, LAUNCH, stored);
  }

  private static List<TrialPlan> drain(TrialQueue queue, StoredRun outcomes) {
    List<TrialPlan> plans = new ArrayList<>();
    for (Optional<TrialPlan> next = queue.next(); next.isPresent(); next = queue.next()) {
      plans.add(next.get());
      queue.finished(trialFor(next.get(), outcomes));
    }
    return plans;
  }

  private static Trial trialFor(TrialPlan plan, StoredRun outcomes) {
    return outcomes.trials().stream()
        .filter(trial -> name(plan).equals("%s %d".formatted(trial.service(), trial.repeat())))
        .findFirst()
        .orElseThrow(() -> new AssertionError("No trial should be planned as " + name(plan)));
  }

  private static String name(TrialPlan plan) {
    return "%s %d".formatted(plan.service().name(), plan.repeat());
  }
}

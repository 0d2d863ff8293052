package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.SyntheticRun;
import dev.asyncbench.analysis.SyntheticService;
import dev.asyncbench.placement.Launch;
import dev.asyncbench.placement.RoleKind;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class TrialQueueTest {
  private static final Launch LAUNCH = Launch.onThisMachine(RoleKind.SERVICE);

  /** The first trial of b is invalid. */
  private static final StoredRun RUN =
      SyntheticRun.of(SyntheticService.async("a"), SyntheticService.async("b").invalidAttempts(1))
          .levels(50)
          .repeats(2)
          .build();

  @Test
  void anInvalidTrialIsRunAgainAtOnceWithTheSameSeed() {
    List<TrialPlan> plans = drain(queue(RUN, TrialSource.AS_WRITTEN, false, List.of()), RUN);

    assertThat(plans)
        .map(TrialQueueTest::name)
        .containsExactlyInAnyOrder("a 1.1", "b 1.1", "b 1.2", "a 2.1", "b 2.1");
    for (int index = 0; index < plans.size(); index++) {
      if (plans.get(index).attempt() == 2) {
        assertThat(plans.get(index - 1).service().name()).isEqualTo("b");
        assertThat(plans.get(index - 1).seed()).isEqualTo(plans.get(index).seed());
      }
    }
  }

  @Test
  void thereIsNoThirdTryAndAQuickRunHasNoSecond() {
    StoredRun spoiled =
        SyntheticRun.of(SyntheticService.async("b").invalidAttempts(2))
            .levels(50)
            .repeats(1)
            .build();

    assertThat(drain(queue(spoiled, TrialSource.AS_WRITTEN, false, List.of()), spoiled)).hasSize(2);
    assertThat(drain(queue(spoiled, TrialSource.AS_WRITTEN, true, List.of()), spoiled)).hasSize(1);
  }

  @Test
  void aValidTrialIsNeverRunAgainHoweverBadItsResult() {
    StoredRun bad =
        SyntheticRun.of(SyntheticService.pool("a", 10).failing(0.2)).levels(600).repeats(1).build();

    assertThat(drain(queue(bad, TrialSource.AS_WRITTEN, false, List.of()), bad)).hasSize(1);
  }

  @Test
  void aRunThatIsResumedAtAnyPointRunsExactlyTheRest() {
    List<TrialPlan> all = drain(queue(RUN, TrialSource.AS_WRITTEN, false, List.of()), RUN);

    for (int done = 0; done <= all.size(); done++) {
      List<Trial> stored = all.subList(0, done).stream().map(plan -> trialFor(plan, RUN)).toList();

      assertThat(drain(queue(RUN, TrialSource.AS_WRITTEN, false, stored), RUN))
          .isEqualTo(all.subList(done, all.size()));
    }
  }

  @Test
  void aTrialThatDidNotFinishIsOfferedAgain() {
    TrialQueue queue = queue(RUN, TrialSource.AS_WRITTEN, false, List.of());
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

    assertThat(drain(queue(RUN, onlyOnce, true, List.of()), RUN))
        .map(TrialQueueTest::name)
        .containsExactlyInAnyOrder("a 1.1", "b 1.1");
    assertThat(told).hasSize(2);
  }

  private static TrialQueue queue(
      StoredRun run, TrialSource source, boolean quick, List<Trial> stored) {
    return new TrialQueue(run.experiment(), source, LAUNCH, quick, stored);
  }

  private static List<TrialPlan> drain(TrialQueue queue, StoredRun outcomes) {
    List<TrialPlan> plans = new ArrayList<>();
    for (Optional<TrialPlan> next = queue.next(); next.isPresent(); next = queue.next()) {
      plans.add(next.get());
      queue.finished(next.get(), trialFor(next.get(), outcomes));
    }
    return plans;
  }

  private static Trial trialFor(TrialPlan plan, StoredRun outcomes) {
    return outcomes.trials().stream()
        .filter(
            trial ->
                name(plan)
                    .equals("%s %d.%d".formatted(trial.service(), trial.repeat(), trial.attempt())))
        .findFirst()
        .orElseThrow(() -> new AssertionError("No trial should be planned as " + name(plan)));
  }

  private static String name(TrialPlan plan) {
    return "%s %d.%d".formatted(plan.service().name(), plan.repeat(), plan.attempt());
  }
}

package dev.asyncbench.sizing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.capacity.Goal;
import dev.asyncbench.experiment.Document;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SizeSearchTest {
  @TempDir Path directory;

  /** Probes are a little optimistic, as real ones are. */
  @Test
  void fromAnyStartItConfirmsAValueJustOverTheLeast() {
    var random = new SplittableRandom(15);
    for (int run = 0; run < 2000; run++) {
      Scale scale = List.of(Scale.values()).get(run % 3);
      long least = Math.round(scale.least() * Math.exp(random.nextDouble(0, 6)));
      boolean near = random.nextBoolean();
      long start =
          Math.max(
              scale.least(),
              Math.round(least * Math.exp(random.nextDouble(-1, 1) * (near ? 0.1 : 2.5))));
      List<SizeSearch.Tried> tries =
          search(
              new SizeSearch(scale, start, 1_000_000, near),
              each -> each.value() >= least * (each.confirming() ? 1 : 0.97));
      SizeSearch.Tried last = tries.getLast();
      assertThat(last.held() && last.what().confirming()).as("%s", tries).isTrue();
      assertThat((double) last.what().value())
          .as("%s", tries)
          .isBetween((double) least, least * (1 + scale.resolution()) + 1);
      assertThat(tries).hasSizeLessThanOrEqualTo(near ? 9 : 14).doesNotHaveDuplicates();
    }
  }

  @Test
  void anInvalidProbeDoesNotRaiseTheResult() {
    var search = new SizeSearch(Scale.COUNT, 45, 1000, true);
    var held = new SizeSearch.Tried(new SizeSearch.Try(47, false), true, true);
    for (boolean valid : List.of(true, false)) {
      assertThat(
              search.next(
                  List.of(new SizeSearch.Tried(new SizeSearch.Try(45, false), false, valid), held)))
          .contains(new SizeSearch.Try(valid ? 47 : 45, true));
    }
  }

  @Test
  void itGivesUpWhereNothingHoldsAndNeverPassesTheMost() {
    assertThat(search(new SizeSearch(Scale.CPUS, 30, 100, false), _ -> false))
        .map(each -> each.what().value())
        .containsExactly(30L, 60L, 100L);
    assertThat(
            search(new SizeSearch(Scale.COUNT, 100, 1_000_000, true), each -> !each.confirming())
                .getLast()
                .held())
        .isFalse();
  }

  @Test
  void aPlanStartsJustOverLittlesLawForTheServicesThatTheKeyChanges() {
    assertThat(plan("services.pool.threads").terms().subjects())
        .containsExactly(new Subject("pool", List.of("services.pool.threads"), 473, 451L));
    assertThat(
            plan(
                    "workload.0.limit.max",
                    "workload=[{limit: {max: 5, do: {call: stock}}}]",
                    "services.pool.threads=900")
                .terms()
                .subjects())
        .map(Subject::paths)
        .containsExactly(
            List.of("workload.sequence.0.limit.max"), List.of("workload.sequence.0.limit.max"));
    assertThat(
            plan("services.netty.memory", "services.netty.memory=1GB")
                .terms()
                .subjects()
                .getFirst())
        .returns(null, Subject::theory)
        .returns(Math.min(1024, Scale.MEMORY.most()), Subject::start);
  }

  @Test
  void aSearchThatCannotSucceedIsRefused() {
    assertThatThrownBy(() -> plan("services.pool.threads", "services.pool.connections=30"))
        .hasMessageContaining("cannot pass 20.0/s (30 connections");
    assertThatThrownBy(() -> plan("load.duration")).hasMessageContaining("is not a setting");
    assertThatThrownBy(() -> plan("backends.stock.latency"))
        .hasMessageContaining("size searches a whole number");
  }

  private SizePlan plan(String key, String... changes) {
    Experiment experiment = new ExperimentFiles(directory).read(ExperimentFiles.SMALL, changes);
    return new SizePlan(
        Document.read(directory.resolve("given.yaml"), List.of(changes)),
        experiment,
        key,
        300,
        new Goal(Duration.ofSeconds(3), 0.001));
  }

  private static List<SizeSearch.Tried> search(SizeSearch search, Predicate<SizeSearch.Try> holds) {
    List<SizeSearch.Tried> tries = new ArrayList<>();
    for (var next = search.next(tries); next.isPresent(); next = search.next(tries)) {
      tries.add(new SizeSearch.Tried(next.get(), holds.test(next.get()), true));
    }
    return tries;
  }
}

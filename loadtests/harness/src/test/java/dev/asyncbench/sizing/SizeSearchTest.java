package dev.asyncbench.sizing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.capacity.Goal;
import dev.asyncbench.experiment.Document;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentFiles;
import dev.asyncbench.experiment.Service;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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
    var held = new SizeSearch.Tried(new SizeSearch.Try(47, false), true, true, false);
    for (boolean valid : List.of(true, false)) {
      assertThat(
              search.next(
                  List.of(
                      new SizeSearch.Tried(new SizeSearch.Try(45, false), false, valid, false),
                      held)))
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

  @ParameterizedTest
  @CsvSource({
    "5, 14",
    "--http.max=5, --http.max=14",
    "--http2.pool=5, --http2.pool=14",
    "-Xmx512m, -Xmx14m"
  })
  void onlyTheNumberInAnArgumentChanges(String written, String at14) {
    SizePlan plan =
        plan("services.netty.command.1", "services.netty={command: [sh, '%s']}".formatted(written));
    Experiment first = plan.experiments().getFirst();

    assertThat(((Service.Program) first.baseline().kind()).command())
        .containsExactly("sh", written);
    assertThat(plan.terms().subjects().getFirst().setting(first).text(14)).isEqualTo(at14);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--verbose", "--range=5-10", "--share=0.5"})
  void anArgumentWithoutExactlyOneWholeNumberIsRefused(String written) {
    assertThatThrownBy(
            () ->
                plan(
                    "services.netty.command.1",
                    "services.netty={command: [sh, '%s']}".formatted(written)))
        .hasMessageContaining("does not hold exactly one whole number");
  }

  @Test
  void aSettingWithALimitOfItsOwnIsSearchedUpToThat() {
    SizeTerms terms =
        plan(
                "services.netty.min_threads",
                "services.netty={model: dotnet-blocking, min_threads: 64}")
            .terms();

    assertThat(terms.subjects().getFirst().start()).isEqualTo(64);
    assertThat(terms.most()).isBetween(1000L, 999_999L);
  }

  @Test
  void aServiceThatTurnsWorkAwayIsNotRefusedForItsCeiling() {
    String workload = "workload=[{limit: {max: 5, when_full: %s, do: {call: stock}}}]";

    assertThat(plan("services.pool.threads", workload.formatted("reject")).experiments())
        .hasSize(1);
    assertThatThrownBy(() -> plan("services.pool.threads", workload.formatted("queue")))
        .hasMessageContaining("cannot pass");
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
      tries.add(new SizeSearch.Tried(next.get(), holds.test(next.get()), true, false));
    }
    return tries;
  }
}

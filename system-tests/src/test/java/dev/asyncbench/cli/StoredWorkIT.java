package dev.asyncbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.placement.Installation;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.Folders;
import dev.asyncbench.store.RunFolder;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a second process, another environment or a full heap may do to a stored run: nothing. */
class StoredWorkIT {
  @TempDir Path folder;

  @Test
  void aFolderThatAnotherProcessHasTakenIsRefusedEvenWhileItIsEmpty() throws IOException {
    Path taken = RunFolder.create(folder.resolve("taken"), "first");
    String experiment = Installation.find().defaultExperiment().toString();

    assertTaken("run", "--out", "taken");
    assertTaken("claims", "pool-ceiling", "--out", "taken");
    assertTaken("capacity", experiment, "--p99", "1s", "--out", "taken");
    assertThat(taken.toFile().list()).containsExactly(".lock");

    Folders.copyContents(Cli.STORED_RUN, taken);
    assertTaken("resume", "taken");
  }

  @Test
  void aRunIsNotResumedOnOtherCpus() throws IOException {
    StoredRun run =
        SimulatedRun.of(SimulatedService.async("a")).levels(5).facts(Map.of("cpus", "999")).build();
    new RunStore(folder.resolve("run")).begin(run.experiment(), run.environment());

    try (Cli cli = Cli.run(folder, "resume", "run")) {
      assertThat(cli.status()).as(cli.err()).isEqualTo(ExitStatus.BAD_INPUT);
      assertThat(cli.err()).contains("cpus was 999, and is now ", "--allow-mixed");
    }
    assertThat(folder.resolve("run/trials")).isEmptyDirectory();
  }

  @Test
  void aFullHeapIsNotCalledDamage() throws IOException {
    // Reading one level of these makes 100 histograms at once, of 170 KB each.
    String[] routes = IntStream.range(0, 100).mapToObj(n -> "r" + n).toArray(String[]::new);
    StoredRun run =
        SimulatedRun.of(SimulatedService.async("a")).levels(50).routes(routes).repeats(1).build();
    var store = new RunStore(folder.resolve("run"));
    store.begin(run.experiment(), run.environment());
    store.save(run.trials().getFirst(), Map.of());

    try (Cli cli =
        Cli.start(folder, List.of(), Map.of("_JAVA_OPTIONS", "-Xmx20m"), "report", "run")) {
      assertThat(cli.status()).as(cli.err()).isEqualTo(ExitStatus.HARNESS_FAILED);
      assertThat(cli.err())
          .contains("ran out of memory", "ASYNCBENCH_HEAP=")
          .doesNotContain("damaged", "delete", "\tat ");
    }
  }

  private void assertTaken(String... arguments) throws IOException {
    try (Cli cli = Cli.run(folder, arguments)) {
      assertThat(cli.status()).as(cli.err()).isEqualTo(ExitStatus.BAD_INPUT);
      assertThat(cli.err()).contains("taken: another asyncbench command is writing");
    }
  }
}

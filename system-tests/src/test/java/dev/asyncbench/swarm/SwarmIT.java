package dev.asyncbench.swarm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.asyncbench.cli.Cli;
import dev.asyncbench.cli.SpoiledRun;
import dev.asyncbench.containers.Program;
import dev.asyncbench.machine.CpuPlan;
import dev.asyncbench.store.CsvFile;
import dev.asyncbench.store.Environment;
import dev.asyncbench.store.RunStore;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junitpioneer.jupiter.RetryingTest;

/** Runs on the Swarm that the docker command points at. */
class SwarmIT {
  private static final String IMAGE = System.getenv("ASYNCBENCH_TEST_IMAGE");

  /** A slow backend, since the pause that spoils a trial is a share of its latency. */
  private static final String EXPERIMENT =
      """
      backends:
        slow: { latency: 1s }
      workload: { call: slow }
      services:
        virtual: { model: virtual }
      load: { rates: [67], duration: 3s, timeout: 3s, warmup: 2s }
      repeats: 1
      """;

  @TempDir Path folder;

  @BeforeEach
  void needsASwarm() throws Exception {
    Cli.needs(
        IMAGE != null && Cli.works("docker", "node", "ls"),
        "a Swarm manager, and ASYNCBENCH_TEST_IMAGE naming asyncbench's image on all its nodes");
    Files.writeString(folder.resolve("e.yaml"), EXPERIMENT);
  }

  @RetryingTest(maxAttempts = SpoiledRun.ATTEMPTS, onExceptions = SpoiledRun.class)
  void aKilledGeneratorSpoilsOneAttemptAndTheRunStillSendsExactlyItsLoad() throws Exception {
    try (Cli run =
        Cli.start(
            folder,
            "run",
            "e.yaml",
            "--out",
            "run",
            "--on",
            "swarm",
            "--image",
            IMAGE,
            "--generators",
            "2",
            "--backends",
            "2")) {
      run.awaitProgress("noise floor");
      String stack = stackOf(run);
      assertThat(Program.output("docker", "stack", "services", "--format", "{{.Ports}}", stack))
          .isEmpty();
      assertRunnerAndRelayKeepOffTheServicesCpus(run, stack);
      Optional<String> generator =
          Program.output("docker", "ps", "--quiet", "--filter", "name=" + stack + "_generator")
              .lines()
              .findFirst();
      Cli.needs(generator.isPresent(), "a Swarm small enough that a generator runs on the manager");
      run.awaitProgress("67 requests");
      Program.output("docker", "kill", generator.get());

      run.assertValid();
      assertRemoved(stack);
    }

    assertThat(CsvFile.rows(folder.resolve("run/summary.csv")).getFirst())
        .containsEntry("valid", "true")
        .containsEntry("scheduled", "201")
        .containsEntry("ok", "201");
    Environment environment = RunStore.open(folder.resolve("run")).environment();
    assertThat(environment.facts())
        .containsKeys("service ran on", "generator 2 ran on", "backend 2" + Environment.ROUND_TRIP);
    String serviceNode = environment.facts().get("service ran on").split(",", 2)[0];
    assertThat(environment.facts().values())
        .filteredOn(fact -> fact.startsWith(serviceNode + ","))
        .hasSize(1);
    assertThat(folder.resolve("run/report.md"))
        .content()
        .containsPattern("was invalid and was made again.*the generator on .* was lost");
  }

  @Test
  void theStackIsRemovedAfterAnInterruption() throws Exception {
    try (Cli run = Cli.start(folder, "run", "e.yaml", "--on", "swarm", "--image", IMAGE)) {
      run.awaitProgress("starting the generator");
      run.handle().destroy();

      assertThat(run.status()).isNotZero();
      assertRemoved(stackOf(run));
    }
  }

  @Test
  void anImageThatOnlyTheManagerHasIsNamed() throws Exception {
    // A registry at a closed port of each node's own loopback, so that no pull leaves the node.
    String lonely = "127.0.0.1:1/asyncbench:test";
    Program.output("docker", "tag", IMAGE, lonely);
    try (Cli run = Cli.run(folder, "run", "e.yaml", "--on", "swarm", "--image", lonely)) {
      assertThat(run.status()).isEqualTo(4);
      assertThat(run.err()).contains("does not have the image " + lonely);
      assertRemoved(stackOf(run));
    } finally {
      Program.output("docker", "rmi", lonely);
    }
  }

  @Test
  void aLoadPastTheContainersDescriptorsIsRefusedWithTheFlagThatRaisesThem() throws Exception {
    // More in flight than one range of ports holds, and fewer than two.
    Files.writeString(folder.resolve("e.yaml"), EXPERIMENT.replace("[67]", "[30000]"));
    String command =
        "run e.yaml --on swarm --generators 2 --backends 2 --descriptors 5000 --image ";
    try (Cli run = Cli.run(folder, (command + IMAGE).split(" "))) {
      assertThat(run.status()).isEqualTo(4);
      assertThat(run.err())
          .contains("descriptors for each process and has 5000", "or: add --descriptors ")
          .doesNotContain("ports and has");
      assertRemoved(stackOf(run));
    }
  }

  private static void assertRunnerAndRelayKeepOffTheServicesCpus(Cli run, String stack)
      throws Exception {
    CpuPlan cpus = CpuPlan.forThisMachine();
    if (!cpus.pinned()) {
      return;
    }
    List<String> statuses =
        List.of(
            Files.readString(Path.of("/proc/" + run.handle().pid() + "/status")),
            Program.output("docker", "exec", stack + "-relay", "cat", "/proc/1/status"));
    assertThat(statuses)
        .extracting(status -> status.replaceAll("(?s).*Cpus_allowed:\\s*(\\S+).*", "$1"))
        .extracting(mask -> new BigInteger(mask.replace(",", ""), 16))
        .allSatisfy(mask -> assertThat(cpus.service()).noneMatch(mask::testBit));
  }

  private static String stackOf(Cli run) throws IOException {
    return Pattern.compile("stack (asyncbench-\\w+)")
        .matcher(run.err())
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  private static void assertRemoved(String stack) throws Exception {
    for (String kind : List.of("service", "secret", "network")) {
      await()
          .atMost(Duration.ofSeconds(30))
          .until(() -> !Program.output("docker", kind, "ls").contains(stack));
    }
  }
}

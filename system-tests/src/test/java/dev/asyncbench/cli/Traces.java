package dev.asyncbench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.asyncbench.placement.Installation;
import dev.asyncbench.store.CsvFile;
import dev.asyncbench.store.RunStore;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** What a run leaves behind in the folder that it was started from: processes and files. */
final class Traces {
  private Traces() {}

  /** Puts the Python example's services in the folder, or skips the test if they cannot run. */
  static void copyPythonServices(Path folder) throws IOException, InterruptedException {
    Cli.needs(
        Cli.works("python3", "--version") && Files.exists(Path.of("/proc/self/cwd")),
        "python3 on Linux");
    for (String name : List.of("with_threads.py", "with_asyncio.py")) {
      Files.copy(
          Installation.find().defaultExperiment().resolveSibling("python").resolve(name),
          folder.resolve(name));
    }
  }

  /** By working directory, which an orphan keeps when it is no longer anyone's descendant. */
  static List<String> processesIn(Path folder) {
    return ProcessHandle.allProcesses()
        .filter(process -> worksIn(folder, process))
        .map(process -> process.pid() + " " + process.info().commandLine().orElse(""))
        .toList();
  }

  static void assertNoProcessIn(Path folder) {
    await()
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(() -> assertThat(processesIn(folder)).isEmpty());
  }

  /** The text of every file below the folder, decompressed. */
  static Map<Path, String> filesIn(Path folder) throws IOException {
    Map<Path, String> texts = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        try (InputStream raw = Files.newInputStream(file);
            InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
          texts.put(file, new String(in.readAllBytes(), UTF_8));
        }
      }
    }
    return texts;
  }

  static void assertNowhereIn(Path folder, String... secrets) throws IOException {
    assertThat(
            filesIn(folder).entrySet().stream()
                .filter(file -> Stream.of(secrets).anyMatch(file.getValue()::contains))
                .map(Map.Entry::getKey))
        .as("files that hold a secret")
        .isEmpty();
  }

  /** One figure of a run's {@code summary.csv}, for an experiment of one level. */
  static double figure(Path run, String service, String route, String column) throws IOException {
    return CsvFile.rows(run.resolve("summary.csv")).stream()
        .filter(row -> row.get("service").equals(service) && row.get("route").equals(route))
        .mapToDouble(row -> Double.parseDouble(row.get(column)))
        .findFirst()
        .orElseThrow();
  }

  /**
   * Asserts that a service's quickest request took little more than it had to. Noise delays only
   * some requests, but a harness that is always late delays them all.
   */
  static void assertPunctual(Path run, String service, double millis) {
    assertThat(
            RunStore.open(run).trials().stream()
                .filter(trial -> trial.service().equals(service))
                .flatMap(trial -> trial.levels().stream())
                .mapToDouble(level -> level.client().total().latency().getMinValue() / 1e6)
                .min()
                .orElseThrow())
        .as("the quickest request to " + service + ", in ms")
        .isBetween(millis - 1, millis + 10);
  }

  private static boolean worksIn(Path folder, ProcessHandle process) {
    try {
      return Files.isSameFile(Path.of("/proc/" + process.pid() + "/cwd"), folder);
    } catch (IOException endedOrNotOurs) {
      return false;
    }
  }
}

package dev.asyncbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.store.Folders;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Pins every output of the committed runs: each report file, what is printed, and the exit status.
 * After an intended change, run with {@code -Dupdate.pinned} and read the diff.
 */
class ReferenceRunsTest {
  private static final Path REFERENCE = Path.of("../../results/reference");
  private static final Path PRINTED = Path.of("src/test/resources/printed");

  @TempDir Path copy;

  @ParameterizedTest
  @CsvSource({
    "default, summary.csv expectations.xml",
    "retry-storm, summary.csv timeline.csv expectations.xml",
    "order-review, summary.csv timeline.csv expectations.xml",
    "capacity, capacity.csv",
    "claims, verdicts.csv"
  })
  void everyOutputIsRebuiltUnchanged(String name, String ownFiles) throws IOException {
    Path original = REFERENCE.resolve(name);
    Folders.copyContents(original, copy);
    String[] reports = ("report.html report.md results.json " + ownFiles).split(" ", -1);
    for (String report : reports) {
      Files.delete(copy.resolve(report));
    }

    assertPinned(PRINTED.resolve(name + ".txt"), report().transcript());

    for (String report : reports) {
      assertPinned(original.resolve(report), Files.readString(copy.resolve(report)));
    }
    assertThat(namesIn(copy)).isEqualTo(namesIn(original));
    assertThat(report("--json").out()).isEqualTo(Files.readString(copy.resolve("results.json")));
  }

  private record Printed(int status, String out, String err) {
    String transcript() {
      return "exit status %d\n--- standard output\n%s--- standard error\n%s"
          .formatted(status, out, err);
    }
  }

  private Printed report(String... flags) {
    var out = new StringWriter();
    var err = new StringWriter();
    int status =
        Main.commandLine()
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(
                Stream.concat(Stream.of("report", copy.toString()), Stream.of(flags))
                    .toArray(String[]::new));
    return new Printed(status, anywhere(out), anywhere(err));
  }

  private String anywhere(StringWriter text) {
    return text.toString().replace(copy.toString(), "RUN");
  }

  private static void assertPinned(Path pinned, String actual) throws IOException {
    if (System.getProperty("update.pinned") != null) {
      Files.writeString(pinned, actual);
    }
    assertThat(actual.lines())
        .as("%s", pinned)
        .isEqualTo(Files.readString(pinned).lines().toList());
  }

  private static List<String> namesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }
}

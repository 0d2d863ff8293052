package dev.asyncbench.experiment;

import dev.asyncbench.workload.Latency;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A file of a user's own latencies, with the keys that settle what the file leaves open.
 *
 * @param column a heading, a position from 1, or a tag in an HdrHistogram log
 */
record LatencyFile(
    Path path, @Nullable String column, @Nullable Duration unit, @Nullable DecimalMark decimal) {
  /** Reads {@code latency: { file: ... }}. */
  static Optional<Latency> read(Node node) {
    Mistakes mistakes = node.document().mistakes();
    int before = mistakes.count();
    String column = node.get("column").text().orElse(null);
    Duration unit = node.get("unit").parsed(LatencyFile::unitNamed).orElse(null);
    DecimalMark decimal = node.get("decimal").choice(DecimalMark.class).orElse(null);
    if (mistakes.count() > before) {
      return Optional.empty();
    }
    return node.get("file")
        .parsed(
            name ->
                new LatencyFile(beside(node.document().file(), name), column, unit, decimal)
                    .load());
  }

  Latency.Measured load() {
    String text = TextFile.read(path, Limits.LATENCY_FILE_BYTES);
    return LatencyLog.isOne(text)
        ? LatencyLog.read(text, this)
        : new LatencyTable(text, this).read();
  }

  BadInput mistake(int line, String message) {
    return new BadInput(new Place(path.toString(), line) + ": " + message);
  }

  BadInput unitUnknown(int line) {
    return mistake(
        line,
        "the file does not say what unit its values have. Add 'unit' beside 'file': ns, us, ms or s.");
  }

  /** Refuses a value that is no latency, which most often means a wrong column or unit. */
  double checkedNanos(double nanos, int line) {
    if (!(nanos >= 0 && nanos <= Limits.DURATION.toNanos())) {
      throw mistake(
          line,
          "this latency is negative or over the limit of %s. Correct it, or check 'column' and 'unit'."
              .formatted(Durations.format(Limits.DURATION)));
    }
    return nanos;
  }

  private static Duration unitNamed(String word) {
    return Durations.unit(Words.trim(word))
        .orElseThrow(
            () -> new BadInput(Words.quote(word) + " is not a unit. Use ns, us, ms or s."));
  }

  /** A path that was written on Windows works too. */
  private static Path beside(Path experiment, String name) {
    try {
      Path file = experiment.resolveSibling(name);
      return Files.exists(file) ? file : experiment.resolveSibling(name.replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw new BadInput(
          Words.quote(name) + " is not a path on this machine. Rename the file in plain letters.");
    }
  }
}

package dev.asyncbench.experiment;

import dev.asyncbench.workload.Latency;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file of a user's own latencies, with the keys that settle what the file leaves open.
 *
 * @param column a heading, a position from 1, a metric's name, or a tag in an HdrHistogram log
 */
record LatencyFile(
    Path path,
    @Nullable String column,
    @Nullable Duration unit,
    @Nullable DecimalMark decimal,
    Where where) {
  /** Enough to reach the first histogram in a long page of metrics. */
  private static final int SNIFFED = 4 << 20;

  private static final Pattern JMETER_SUMMARISER = Pattern.compile("/s Avg: +\\d+ Min: +\\d+ Max:");

  private static final List<Format> FORMATS =
      List.of(
          new Format(LatencyJson::isOne, LatencyJson::read),
          new Format(LatencyLog::isOne, LatencyLog::read),
          new Format(GatlingLog::isOne, GatlingLog::read),
          new Format(WrkOutput::isOne, WrkOutput::read),
          new Format(AbOutput::isOne, AbOutput::read),
          new Format(K6Summary::isText, K6Summary::readText),
          new Format(LocustOutput::isOne, LocustOutput::read),
          new Format(PrometheusText::isOne, PrometheusText::read),
          new Format(AccessLog::isOne, AccessLog::read));

  private record Format(
      Predicate<String> claims, BiFunction<String, LatencyFile, Latency.Measured> reader) {}

  /** Reads {@code latency: { file: ... }}. */
  static Optional<Latency> read(Node node) {
    Mistakes mistakes = node.document().mistakes();
    int before = mistakes.count();
    String column = node.get("column").text().orElse(null);
    Duration unit = node.get("unit").parsed(LatencyFile::unitNamed).orElse(null);
    DecimalMark decimal = node.get("decimal").choice(DecimalMark.class).orElse(null);
    Where where = Where.read(node.get("where"));
    if (mistakes.count() > before) {
      return Optional.empty();
    }
    return node.get("file")
        .parsed(
            name ->
                new LatencyFile(beside(node.document().file(), name), column, unit, decimal, where)
                    .load());
  }

  /** A file that no tool's format claims is a table. */
  Latency.Measured load() {
    GatlingLog.refuseBinary(this);
    String text = TextFile.read(path, Limits.LATENCY_FILE_BYTES);
    String start = text.substring(0, Math.min(text.length(), SNIFFED));
    if (start.stripLeading().startsWith("<")) {
      throw mistake(
          0,
          "this is XML or a web page, which cannot be read. Export the calls as CSV (in JMeter, with -Jjmeter.save.saveservice.output_format=csv).");
    }
    if (JMETER_SUMMARISER.matcher(Lines.first(start)).find()) {
      PercentilePoints.refuseTooFew(this, 0, List.of());
    }
    if (StoredLatency.isOne(start)) {
      Optional<Latency.Measured> stored = StoredLatency.read(text, this);
      if (stored.isPresent()) {
        return stored.get();
      }
    }
    return FORMATS.stream()
        .filter(format -> format.claims().test(start))
        .findFirst()
        .map(format -> format.reader().apply(text, this))
        .orElseGet(() -> new LatencyTable(text, this).read());
  }

  /** The unit that the file or its tool fixes, or else the one that the user gave. */
  @Nullable Duration unit(@Nullable Duration fixed, String fixedBy, int line) {
    if (fixed != null && unit != null && !fixed.equals(unit)) {
      throw mistake(
          line,
          "%s gives these latencies in %s, but 'unit' says %s. Remove 'unit'."
              .formatted(fixedBy, Reading.symbol(fixed), Reading.symbol(unit)));
    }
    return fixed == null ? unit : fixed;
  }

  /** For a file with one set of latencies, where a key that is passed over would mislead. */
  void refuseChoices(String kind) {
    if (column != null || !where.isEmpty()) {
      throw mistake(
          0,
          "%s has one set of latencies, so there is nothing to pick. Remove '%s'."
              .formatted(kind, column == null ? "where" : "column"));
    }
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

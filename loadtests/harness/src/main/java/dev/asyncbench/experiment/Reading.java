package dev.asyncbench.experiment;

import dev.asyncbench.workload.Latency;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gathers how a latency file was understood, so that a wrong column, unit or row stands out. */
final class Reading {
  private final LatencyFile file;
  private final String kind;
  private final Set<Duration> units = new TreeSet<>();
  private final List<String> notes = new ArrayList<>();
  private String part = "";
  private String rows = "";

  Reading(LatencyFile file, String kind) {
    this.file = file;
    this.kind = kind;
  }

  /** Names the part of the file that holds the latencies, such as a column or a metric. */
  Reading from(String noun, String name) {
    part = noun + " " + Words.quote(name);
    return this;
  }

  Reading fromColumns(List<String> names) {
    part = "columns " + names.stream().map(Words::quote).collect(Collectors.joining(" "));
    return this;
  }

  Reading in(Duration unit) {
    units.add(unit);
    return this;
  }

  Reading rows(long used, long present) {
    rows =
        String.format(
            Locale.ROOT, "%,d of %,d %s used", used, present, present == 1 ? "row" : "rows");
    return this;
  }

  Reading note(String sentence) {
    notes.add(sentence);
    return this;
  }

  Latency.Measured of(Latency.Measured points) {
    String how =
        "%s: %s, %s, in %s, %s%s."
            .formatted(
                Words.safe(String.valueOf(file.path().getFileName())),
                kind,
                part,
                units.stream().map(Reading::symbol).collect(Collectors.joining(" and ")),
                rows,
                file.where().isEmpty() ? "" : ", " + file.where().asYaml());
    String source = Stream.concat(Stream.of(how), notes.stream()).collect(Collectors.joining(" "));
    return new Latency.Measured(points.shares(), points.nanos(), source);
  }

  static String symbol(Duration unit) {
    return Durations.format(unit).substring(1);
  }

  static String percent(double share) {
    return new BigDecimal(100 * share, new MathContext(3)).stripTrailingZeros().toPlainString()
        + "%";
  }
}

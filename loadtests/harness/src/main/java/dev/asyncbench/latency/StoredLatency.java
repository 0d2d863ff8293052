package dev.asyncbench.latency;

import dev.asyncbench.input.DurationText;
import dev.asyncbench.input.NumberText;
import dev.asyncbench.workload.Latency;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The table in which a run keeps a measured latency. It comes back point for point: what a user's
 * table is refused or corrected for must not change a run that has been made.
 */
final class StoredLatency {
  private static final String HEADER = "quantile,latency_ns";
  private static final String SOURCE = "\"# Read from ";
  private static final Pattern POINT = Pattern.compile("([01](?:\\.\\d+)?),(\\d{1,14})");
  private static final int MOST_LINES = 2_010;

  private StoredLatency() {}

  /** The source is one quoted cell, so a spreadsheet takes no part of it for a formula. */
  static String text(Latency.Measured measured) {
    var table = new StringBuilder();
    if (!measured.source().isEmpty()) {
      table.append(SOURCE).append(measured.source().replace("\"", "\"\"")).append("\"\n");
    }
    table.append(HEADER).append('\n');
    for (int i = 0; i < measured.shares().size(); i++) {
      table
          .append(NumberText.plain(measured.shares().get(i)))
          .append(',')
          .append(measured.nanos().get(i))
          .append('\n');
    }
    return table.toString();
  }

  static boolean isOne(String start) {
    return start.startsWith(HEADER + "\n") || start.startsWith(SOURCE);
  }

  /** Empty unless it is just as a run writes it. Runs of the first release have no source line. */
  static Optional<Latency.Measured> read(String text, LatencyFile file) {
    List<String> lines = text.lines().limit(MOST_LINES).toList();
    String first = lines.getFirst();
    int header = first.startsWith(SOURCE) && first.length() > SOURCE.length() ? 1 : 0;
    boolean keys = file.column() != null || file.unit() != null || !file.where().isEmpty();
    if (keys || lines.size() == MOST_LINES || lines.indexOf(HEADER) != header) {
      return Optional.empty();
    }
    List<Double> shares = new ArrayList<>();
    List<Long> nanos = new ArrayList<>();
    for (String line : lines.subList(header + 1, lines.size())) {
      Matcher point = POINT.matcher(line);
      if (!point.matches()) {
        return Optional.empty();
      }
      shares.add(Double.valueOf(point.group(1)));
      nanos.add(Long.valueOf(point.group(2)));
    }
    if (shares.isEmpty()
        || shares.getFirst() != 0
        || shares.getLast() != 1
        || !shares.equals(shares.stream().sorted().distinct().toList())
        || !nanos.equals(nanos.stream().sorted().toList())
        || nanos.getLast() > DurationText.LONGEST.toNanos()) {
      return Optional.empty();
    }
    String source = header == 0 ? "" : first.substring(SOURCE.length(), first.length() - 1);
    var points =
        new Latency.Measured(
            List.copyOf(shares),
            List.copyOf(nanos),
            source.replace("\"\"", "\"").replaceAll("\\p{Cc}", "?"));
    if (header == 1) {
      return Optional.of(points);
    }
    Provenance provenance =
        new Provenance(file, "percentiles")
            .from("column", "latency_ns")
            .in(Duration.ofNanos(1))
            .rows(shares.size(), shares.size());
    if (String.valueOf(file.path().getFileName()).matches("latency-\\d+\\.csv")) {
      provenance.note("The run that stored these points did not record how it read your file.");
    }
    return Optional.of(provenance.of(points));
  }
}

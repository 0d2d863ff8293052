package dev.asyncbench.latency;

import dev.asyncbench.workload.Latency;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the table of percentiles that Locust prints when it ends. Its CSV files are tables. */
final class LocustOutput {
  private static final String SECTION = "Response time percentiles (approximated)";
  private static final Pattern HEADER = Pattern.compile("Type\\h+Name\\h+(50%.*%)\\h+# reqs");
  private static final Pattern STATS = Pattern.compile("Name\\h+# reqs\\h+# fails");

  private LocustOutput() {}

  static boolean isOne(String start) {
    return start.contains(SECTION) || STATS.matcher(LogLines.first(start)).find();
  }

  /** Puts tabs between the cells, which spaces do not part well. Each row keeps its line. */
  static Latency.Measured read(String text, LatencyFile file) {
    var table = new StringBuilder();
    Pattern row = null;
    for (String untrimmed : text.lines().toList()) {
      String line = untrimmed.strip();
      Matcher found = HEADER.matcher(line);
      if (found.matches()) {
        String[] shares = found.group(1).split("\\h+");
        row =
            Pattern.compile(
                "(?:(\\S+)\\h+)?(\\S.*?)((?:\\h++\\d++){%s})"
                    .formatted(String.valueOf(shares.length + 1)));
        table.append("Type\tName\t").append(String.join("\t", shares)).append("\tRequest Count");
      } else if (row != null && found.usePattern(row).matches()) {
        boolean typed = found.group(1) != null && !found.group(1).equals("Aggregated");
        String[] cells = line.split("\\h+", 2);
        table.append(
            typed
                ? found.group(1) + "\t" + found.group(2) + found.group(3).replaceAll("\\h+", "\t")
                : "\t" + cells[0] + "\t" + cells[1].replaceAll("\\h+", "\t"));
      }
      table.append('\n');
    }
    if (row == null) {
      throw file.mistake(
          0,
          "this output has no table of percentiles, which Locust prints when it ends. Save all of it, or use the _stats.csv file of --csv.");
    }
    return new LatencyTable(table.toString(), file).read();
  }
}

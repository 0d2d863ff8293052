package dev.asyncbench.latency;

import dev.asyncbench.input.Row;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A load tool whose table is known by its headings. Each writes milliseconds. */
enum LoadTool {
  K6_CALLS("k6", K6Metric.VALUE, K6Metric.METRIC),
  JMETER_CALLS("JMeter", "elapsed", "timeStamp", "label"),
  JMETER_REPORT("JMeter", null, "Label", "# Samples"),
  LOCUST("Locust", null, "Name", "Request Count"),
  OLD_LOCUST("Locust", null, "Name", "# requests"),
  AB_CALLS("ab", "ttime", "ctime", "dtime");

  static final Duration UNIT = Duration.ofMillis(1);

  /** Where JMeter puts a call's time, for a file that was saved without its header. */
  static final int JMETER_ELAPSED = 1;

  final String tool;

  /** The whole time of a call, where the table has parts of it too. */
  final @Nullable String column;

  private final String headings;

  LoadTool(String tool, @Nullable String column, String... headings) {
    this.tool = tool;
    this.column = column;
    this.headings = String.join(",", headings);
  }

  /** By JMeter's default order: the start, the time, five cells of text, then success. */
  static boolean isJmeterCall(Row row) {
    return TimeSeries.isEpoch(row.cell(0))
        && row.cell(JMETER_ELAPSED).matches("\\d+")
        && row.cell(7).matches("true|false");
  }

  static Optional<LoadTool> of(TableLayout layout) {
    return Stream.of(values())
        .filter(loadTool -> loadTool.column == null || layout.headed(loadTool.column).isPresent())
        .filter(
            loadTool ->
                Stream.of(loadTool.headings.split(","))
                    .allMatch(heading -> layout.headed(heading).isPresent()))
        .findFirst();
  }
}

package dev.asyncbench.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncbench.role.LoadResult;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogWriter;

/** A trial's latencies for HdrHistogram's own tools: nanoseconds, tagged {@code LEVEL/ROUTE}. */
final class HistogramLog {
  private HistogramLog() {}

  static String of(Trial trial) {
    var bytes = new ByteArrayOutputStream();
    var log = new HistogramLogWriter(new PrintStream(bytes, true, UTF_8));
    log.outputLogFormatVersion();
    log.outputComment("Measured windows, laid end to end. Values are nanoseconds from due time.");
    log.outputLegend();
    double start = 0;
    for (LevelData level : trial.levels()) {
      double end = start + level.window().toNanos() / 1e9;
      List<LoadResult.RouteResult> routes = new ArrayList<>(List.of(level.client().total()));
      if (level.client().routes().size() > 1) {
        routes.addAll(level.client().routes());
      }
      for (LoadResult.RouteResult route : routes) {
        Histogram tagged = route.latency().copy();
        tagged.setTag(
            BigDecimal.valueOf(level.load()).stripTrailingZeros().toPlainString()
                + "/"
                + URLEncoder.encode(route.route(), UTF_8));
        log.outputIntervalHistogram(start, end, tagged);
      }
      start = end;
    }
    return bytes.toString(UTF_8);
  }
}
